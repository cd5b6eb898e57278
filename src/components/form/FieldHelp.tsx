import React from 'react';

import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { t } from '@grafana/i18n';
import { Icon, Tooltip, useStyles2 } from '@grafana/ui';

/** The icon beside a label that explains its field. */
export function FieldHelp({ label, tooltip }: { label: string; tooltip: string }) {
  const style = useStyles2(getStyle);
  return (
    <Tooltip content={tooltip} placement="top">
      <Icon
        name="info-circle"
        size="sm"
        className={style}
        title={t('editor-field.about', 'About {{label}}', { label })}
      />
    </Tooltip>
  );
}

const getStyle = (theme: GrafanaTheme2) => css({ color: theme.colors.text.secondary });
