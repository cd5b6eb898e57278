import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { t } from '@grafana/i18n';
import { Button, Text, useStyles2 } from '@grafana/ui';
import React, { useId } from 'react';

import { Api } from '../../../api';
import { FieldHelp, useAsync } from '../../../components';
import { signalEntries } from '../../../model';
import { Section } from '../fields';
import { savedResources } from '../resources';
import { type SectionProps, withOptions } from '../settings';
import { signalColumns } from './columns';
import { SignalRow } from './SignalRow';
import { useRows } from './useRows';

/** The table of the data source's `signals`. */
export function Signals({ options, onOptionsChange }: SectionProps) {
  const styles = useStyles2(getStyles);
  const id = useId();
  const { uid, version, readOnly } = options;
  const { rows, add, replace, move, remove } = useRows(signalEntries(options.jsonData), (signals) =>
    onOptionsChange(withOptions(options, { signals: signals.length > 0 ? signals : undefined }))
  );
  // Each save can change the connection. One call tells whether it works, so that the rows do not all repeat its error.
  const connected = useAsync(rows.length > 0 && [uid, version], async () => {
    const api = new Api(savedResources(uid));
    await api.server();
    return api;
  });
  const headingId = (name: string) => `${id}-${name}`;
  const title = t('signals.signals', 'Signals');

  return (
    <Section title={title}>
      <div className={styles.body}>
        <Text color="secondary" variant="bodySmall">
          {t(
            'signals.state-once-how',
            'State once how series were recorded. For each field, the first entry that matches and sets it wins, also over a query’s own option.'
          )}
        </Text>
        {rows.length > 0 && (
          <table aria-label={title} className={styles.table}>
            <thead>
              <tr>
                {Object.entries(signalColumns()).map(([name, { label, tooltip, width }]) => (
                  <th key={name} className={styles.column(width)}>
                    <span id={headingId(name)}>{label}</span> <FieldHelp label={label} tooltip={tooltip} />
                  </th>
                ))}
                <td className={styles.column(12)} />
                <td className={styles.column(readOnly ? 0 : 8)} />
              </tr>
            </thead>
            {rows.map(({ key, item }, index) => (
              <SignalRow
                key={key}
                entry={item}
                number={index + 1}
                isLast={index === rows.length - 1}
                api={connected.loading ? undefined : connected.value}
                readOnly={readOnly}
                headingId={headingId}
                onChange={(entry) => replace(index, entry)}
                onMove={(by) => move(index, index + by)}
                onRemove={() => remove(index)}
              />
            ))}
          </table>
        )}
        {connected.error && (
          <Text color="secondary" variant="bodySmall">
            {t('signals.series-are-counted', 'The series are counted once the saved settings reach IoTDB.')}
          </Text>
        )}
        <Button type="button" size="sm" variant="secondary" icon="plus" disabled={readOnly} onClick={() => add({})}>
          {t('signals.add-entry', 'Add entry')}
        </Button>
      </div>
    </Section>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  body: css({
    display: 'flex',
    flexDirection: 'column',
    alignItems: 'flex-start',
    gap: theme.spacing(1),
    marginBottom: theme.spacing(2),
  }),
  table: css({
    width: '100%',
    // Below this, Match would have no room left.
    minWidth: theme.spacing(108),
    tableLayout: 'fixed',
    'th, td': { padding: theme.spacing(0, 0.5, 0.5, 0), textAlign: 'left' },
    th: { fontSize: theme.typography.bodySmall.fontSize, fontWeight: theme.typography.fontWeightMedium },
  }),
  column: (width?: number) => css({ width: width === undefined ? undefined : theme.spacing(width) }),
});
