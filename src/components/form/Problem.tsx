import React from 'react';

import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Icon, useStyles2 } from '@grafana/ui';

/** A line that says what went wrong, on a line of its own. Nothing without a text. */
export function Problem({ text }: { text?: string }) {
  const style = useStyles2(getStyle);
  return text ? (
    <div role="alert" className={style}>
      <Icon name="exclamation-triangle" size="sm" /> {text}
    </div>
  ) : null;
}

const getStyle = (theme: GrafanaTheme2) =>
  css({
    width: '100%',
    color: theme.colors.error.text,
    fontSize: theme.typography.bodySmall.fontSize,
    overflowWrap: 'anywhere',
  });
