import React from 'react';

import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { t } from '@grafana/i18n';
import { IconButton, useStyles2 } from '@grafana/ui';

import type { Api } from '../../api';
import { Problem } from '../form/Problem';
import { useAsync } from '../useAsync';
import { CountBadge } from './CountBadge';
import { PathInput } from './PathInput';
import { WildcardMenu } from './WildcardMenu';

interface Props {
  api: Api;
  pattern: string;
  label: string;
  autoFocus?: boolean;
  /** An empty pattern takes the line away. */
  onChange: (pattern: string) => void;
}

/** One path or pattern of a query, with the number of series that it matches. */
export function PatternLine({ api, pattern, label, autoFocus, onChange }: Props) {
  const styles = useStyles2(getStyles);
  const { value, error, loading } = useAsync(pattern && [pattern, api.variablesIn(pattern)], () =>
    api.match({ patterns: [pattern] })
  );
  return (
    <div role="group" aria-label={label} className={styles.line}>
      <div className={styles.path}>
        <PathInput
          api={api}
          label={label}
          value={pattern}
          autoFocus={autoFocus}
          invalid={Boolean(error)}
          onChange={onChange}
        />
      </div>
      <div className={styles.actions}>
        <div role="status" className={styles.count}>
          {value && !loading && <CountBadge {...value} />}
        </div>
        <WildcardMenu api={api} pattern={pattern} onChange={onChange} />
        <IconButton
          name="trash-alt"
          type="button"
          tooltip={t('pattern-line.remove', 'Remove {{label}}', { label: label.toLowerCase() })}
          onClick={() => onChange('')}
        />
      </div>
      <Problem text={error} />
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  line: css({ display: 'flex', flexWrap: 'wrap', alignItems: 'center', gap: theme.spacing(0.5, 1) }),
  path: css({ flex: `1 1 ${theme.spacing(34)}`, minWidth: 0 }),
  actions: css({ display: 'flex', alignItems: 'center', gap: theme.spacing(1), marginLeft: 'auto' }),
  count: css({ minWidth: theme.spacing(9), textAlign: 'right', whiteSpace: 'nowrap' }),
});
