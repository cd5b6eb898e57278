import { css } from '@emotion/css';
import { dateTimeFormat, FieldType, type DataFrame, type GrafanaTheme2, type PanelProps } from '@grafana/data';
import { Text, useStyles2, useTheme2 } from '@grafana/ui';
import { orderBy } from 'lodash';
import React from 'react';
import { Placeholder } from './Placeholder';

const LEVEL_COLORS: Record<string, string> = {
  critical: 'purple',
  error: 'red',
  warning: 'yellow',
  warn: 'yellow',
  info: 'green',
  debug: 'blue',
};

/** A frame typed as log lines must have the data plane's field names. Of any other, the first time and text count. */
function readLines(frame: DataFrame) {
  const typed = frame.meta?.type === 'log-lines';
  const find = (type: FieldType, name: string, anyName = false) =>
    frame.fields.find((field) => field.type === type && (anyName || field.name === name));
  const time = find(FieldType.time, 'timestamp', !typed);
  const body = find(FieldType.string, 'body', !typed);
  const level = find(FieldType.string, typed ? 'severity' : 'level');
  const labels = find(FieldType.other, 'labels');
  if (!time || !body) {
    return [];
  }
  return time.values.map((at: number, row) => ({
    at,
    body: String(body.values[row] ?? ''),
    level: String(level?.values[row]).toLowerCase(),
    labels: Object.values(labels?.values[row] ?? body.labels ?? {}).join(' '),
  }));
}

export function LogsPanel({ data, options, timeZone }: PanelProps<{ sortOrder?: string; showLabels?: boolean }>) {
  const styles = useStyles2(getStyles);
  const { getColorByName } = useTheme2().visualization;
  const lines = orderBy(data.series.flatMap(readLines), 'at', options.sortOrder === 'Ascending' ? 'asc' : 'desc');
  if (lines.length === 0) {
    return <Placeholder text="Data is missing a time or a string field" />;
  }
  return (
    <ol className={styles} aria-label="Log lines" tabIndex={0}>
      {lines.map(({ at, body, level, labels }, index) => (
        <li key={index} style={{ borderColor: getColorByName(LEVEL_COLORS[level] ?? 'gray') }}>
          <Text color="secondary">{dateTimeFormat(at, { timeZone, defaultWithMS: true })}</Text>
          {options.showLabels !== false && labels && <Text color="secondary">{labels}</Text>}
          <span data-testid="log-body">{body}</span>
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
    span: {
      fontFamily: typography.fontFamilyMonospace,
      fontSize: typography.bodySmall.fontSize,
      whiteSpace: 'pre-wrap',
    },
    'span:not(:last-child)': { flexShrink: 0 },
  });
