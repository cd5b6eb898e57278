import React from 'react';

import { css } from '@emotion/css';
import { t } from '@grafana/i18n';
import { Button, Dropdown, Icon, Menu } from '@grafana/ui';

import type { Api } from '../../api';
import { useAsync } from '../useAsync';
import { countText } from './countText';
import { widerPatterns } from './widen';

interface Props {
  api: Api;
  pattern: string;
  onChange: (pattern: string) => void;
}

/** Turns one series into a pattern, and shows how many series each choice matches. */
export function WildcardMenu({ api, pattern, onChange }: Props) {
  const patterns = widerPatterns(pattern);
  const menu = () => (
    <Menu className={wrapping}>
      {patterns.map((wider) => (
        <Choice key={wider} api={api} pattern={wider} onChange={onChange} />
      ))}
    </Menu>
  );
  return (
    <Dropdown overlay={menu} placement="bottom-end">
      <Button
        type="button"
        variant="secondary"
        aria-label={t('wildcard-menu.wildcard-for', 'Wildcard for {{pattern}}', { pattern })}
        disabled={patterns.length === 0}
      >
        {t('wildcard-menu.wildcard', 'Wildcard')}
        <Icon name="angle-down" />
      </Button>
    </Dropdown>
  );
}

// Grafana's menu keeps each item on one line, however long the path.
const wrapping = css({ maxWidth: 'min(640px, 90vw)', '& *': { whiteSpace: 'normal', overflowWrap: 'anywhere' } });

function Choice({ api, pattern, onChange }: Props) {
  const { value, error } = useAsync(pattern, () => api.match({ patterns: [pattern] }));
  const description = error ?? (value ? countText(value) : t('wildcard-menu.counting', 'Counting…'));
  return <Menu.Item label={pattern} description={description} onClick={() => onChange(pattern)} />;
}
