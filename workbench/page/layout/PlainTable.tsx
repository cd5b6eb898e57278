import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { useStyles2 } from '@grafana/ui';
import React, { type ComponentProps } from 'react';

/** An HTML table with every row in the document, for screen readers and tests alike. */
export function PlainTable(props: ComponentProps<'table'>) {
  return <table className={useStyles2(getStyles)} {...props} />;
}

const getStyles = ({ colors, spacing, typography }: GrafanaTheme2) =>
  css({
    width: '100%',
    fontVariantNumeric: 'tabular-nums',
    'th, td': { padding: spacing(0.75, 1), textAlign: 'left', borderBottom: `1px solid ${colors.border.weak}` },
    th: { color: colors.text.secondary, fontWeight: typography.fontWeightMedium },
  });
