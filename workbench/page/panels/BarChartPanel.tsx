import { css } from '@emotion/css';
import { FieldType, formattedValueToString, type GrafanaTheme2, type PanelProps } from '@grafana/data';
import { useStyles2 } from '@grafana/ui';
import React, { Fragment } from 'react';
import { Placeholder } from './Placeholder';

/** Horizontal bars of a table's first number, named by `xField` or else, as in Grafana, by its first text or time. */
export function BarChartPanel({ data, options }: PanelProps<{ xField?: string }>) {
  const styles = useStyles2(getStyles);
  const { fields } = data.series[0];
  const ofType = (wanted: FieldType) => fields.find(({ type }) => type === wanted);
  const names =
    fields.find(({ name }) => name === options.xField) ?? ofType(FieldType.string) ?? ofType(FieldType.time);
  const numbers = ofType(FieldType.number);
  if (!names || !numbers) {
    return <Placeholder text={names ? 'No numeric fields found' : 'Bar charts require a string or time field'} />;
  }
  const longest = Math.max(...numbers.values);
  return (
    <div className={styles.chart}>
      {numbers.values.map((value: number, row) => {
        const display = numbers.display!(value);
        return (
          <Fragment key={row}>
            <span data-testid="bar-name">{names.display!(names.values[row]).text}</span>
            <div className={styles.bar} style={{ width: `${(100 * value) / longest}%`, background: display.color }} />
            <span>{formattedValueToString(display)}</span>
          </Fragment>
        );
      })}
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  chart: css({
    display: 'grid',
    gridTemplateColumns: 'auto 1fr auto',
    gap: theme.spacing(1),
    alignItems: 'center',
    height: '100%',
    overflow: 'auto',
  }),
  bar: css({ height: '80%', maxHeight: theme.spacing(6) }),
});
