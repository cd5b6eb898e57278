import { css } from '@emotion/css';
import { dateTimeFormat, type GrafanaTheme2, type PanelProps } from '@grafana/data';
import { Text, useStyles2, useTheme2 } from '@grafana/ui';
import { orderBy } from 'lodash';
import React, { useContext } from 'react';
import { LineActions, readLines } from './logLines';
import { Placeholder } from './Placeholder';

const LEVEL_COLORS: Record<string, string> = {
  critical: 'purple',
  error: 'red',
  warning: 'yellow',
  warn: 'yellow',
  info: 'green',
  debug: 'blue',
};

export function LogsPanel({ data, options, timeZone }: PanelProps<{ sortOrder?: string; showLabels?: boolean }>) {
  const styles = useStyles2(getStyles);
  const { getColorByName } = useTheme2().visualization;
  const actions = useContext(LineActions);
  const lines = orderBy(data.series.flatMap(readLines), 'at', options.sortOrder === 'Ascending' ? 'asc' : 'desc');
  if (lines.length === 0) {
    return <Placeholder text="Data is missing a time or a string field" />;
  }
  return (
    <ol className={styles} aria-label="Log lines" tabIndex={0}>
      {lines.map((line, index) => (
        <li key={index} style={{ borderColor: getColorByName(LEVEL_COLORS[line.level] ?? 'gray') }}>
          <Text color="secondary">{dateTimeFormat(line.at, { timeZone, defaultWithMS: true })}</Text>
          {options.showLabels !== false && <Text color="secondary">{Object.values(line.labels).join(' ')}</Text>}
          <span data-testid="log-body">{line.body}</span>
          {actions(line)}
        </li>
      ))}
    </ol>
  );
}

const getStyles = ({ spacing, typography }: GrafanaTheme2) =>
  css({
    height: '100%',
    overflow: 'auto',
    listStyle: 'none',
    li: { display: 'flex', gap: spacing(2), margin: spacing(0.5, 0), paddingLeft: spacing(1), borderLeft: '3px solid' },
    'li > div': { marginLeft: 'auto' },
    'li > span': {
      fontFamily: typography.fontFamilyMonospace,
      fontSize: typography.bodySmall.fontSize,
      whiteSpace: 'pre-wrap',
    },
    'li > span:not([data-testid])': { flexShrink: 0 },
  });
