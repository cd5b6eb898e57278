import React, { useId, useState } from 'react';

import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { t } from '@grafana/i18n';
import { Button, ClipboardButton, ConfirmModal, Stack, Text, useStyles2 } from '@grafana/ui';

import { type Preview, translateMessage } from '../../../api';
import { type AsyncState, EditorRow, SqlText } from '../../../components';
import type { PartProps } from '../edit';

interface Props extends PartProps {
  /** The query's sentence. Absent while it names nothing to read. */
  meaning?: string;
  preview: AsyncState<Preview>;
  onEditAsSql: (preview?: Preview) => void;
}

const nothingRuns = () =>
  t(
    'sql-preview.nothing-runs-no',
    'Nothing runs: no series matches the names, filters and aggregates. A path ends in a measurement, or in *.'
  );

function remark({ reason, reasonCode }: Preview): string {
  return reason
    ? translateMessage(reason, reasonCode)
    : t(
        'sql-preview.plugin-works-out',
        'The plugin calculates the result from these statements. Edit as SQL gives the plain query.'
      );
}

/** What a builder query means, the SQL that it runs, and the way from there to the SQL editor. */
export function SqlPreview({ query, edit, meaning, preview, onEditAsSql }: Props) {
  const styles = useStyles2(getStyles);
  const id = useId();
  const [open, setOpen] = useState(false);
  const [confirming, setConfirming] = useState(false);
  const { value, error, loading } = preview;
  const statements = value?.statements?.join(';\n') ?? '';
  const sql = value?.sql ?? '';

  const editAsSql = () => {
    setConfirming(false);
    onEditAsSql(value);
    edit({ editor: 'sql', rawSql: sql });
  };
  const wouldReplace = Boolean(query.rawSql?.trim()) && query.rawSql !== sql;

  const title = t('sql-preview.sql-preview', 'SQL preview');
  const actions = statements && (
    <>
      <Button
        type="button"
        size="sm"
        variant="secondary"
        fill="text"
        icon={open ? 'angle-down' : 'angle-right'}
        aria-expanded={open}
        aria-controls={open ? id : undefined}
        onClick={() => setOpen(!open)}
      >
        {title}
      </Button>
      <Button
        type="button"
        size="sm"
        variant="secondary"
        icon="pen"
        title={value && !sql ? remark(value) : undefined}
        disabled={!sql || loading}
        onClick={wouldReplace ? () => setConfirming(true) : editAsSql}
      >
        {t('sql-preview.edit-as-sql', 'Edit as SQL')}
      </Button>
      <ConfirmModal
        isOpen={confirming}
        title={t('sql-preview.replace-sql', 'Replace the SQL?')}
        body={t(
          'sql-preview.sql-editor-already',
          'The SQL editor already holds another statement. The builder’s will take its place.'
        )}
        confirmText={t('sql-preview.replace', 'Replace')}
        onConfirm={editAsSql}
        onDismiss={() => setConfirming(false)}
      />
    </>
  );

  const waiting =
    query.model === 'table'
      ? t('sql-preview.choose-table-and', 'Choose a table and a field.')
      : t('sql-preview.choose-series', 'Choose a series.');
  // Grafana shows the query's own failure below the editor, so this one need not shout.
  const problem = error ?? (value && !statements ? nothingRuns() : undefined);
  return (
    <EditorRow>
      <div className={styles.line}>
        <div role="note" aria-label={t('sql-preview.meaning', 'What the query means')} className={styles.meaning}>
          {meaning ?? <Text color="secondary">{waiting}</Text>}
          {problem && (
            <Text element="p" color="secondary">
              {problem}
            </Text>
          )}
        </div>
        <Stack gap={0.5}>{actions}</Stack>
      </div>
      {open && value && statements && (
        <div id={id} role="group" aria-label={title} className={styles.statements}>
          <SqlText sql={statements} model={query.model} />
          <Stack alignItems="center" justifyContent="space-between">
            <Text variant="bodySmall" color="secondary">
              {remark(value)}
            </Text>
            <ClipboardButton
              type="button"
              size="sm"
              variant="secondary"
              fill="text"
              icon="copy"
              getText={() => statements}
            >
              {t('sql-preview.copy', 'Copy')}
            </ClipboardButton>
          </Stack>
        </div>
      )}
    </EditorRow>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  line: css({ display: 'flex', flexWrap: 'wrap', alignItems: 'center', gap: theme.spacing(0.5, 1), width: '100%' }),
  meaning: css({
    fontSize: theme.typography.bodySmall.fontSize,
    flex: `1 1 ${theme.spacing(34)}`,
    overflowWrap: 'anywhere',
    p: { font: 'inherit' },
  }),
  statements: css({ display: 'grid', gap: theme.spacing(0.5), width: '100%' }),
});
