import React, { useState } from 'react';

import { t } from '@grafana/i18n';
import { Button, ClipboardButton, ConfirmModal, Text } from '@grafana/ui';

import { type Preview, translateMessage } from '../../../api';
import { type AsyncState, Collapsible, SqlText } from '../../../components';
import type { PartProps } from '../edit';

interface Props extends PartProps {
  preview: AsyncState<Preview>;
  onEditAsSql: (preview?: Preview) => void;
}

function remark({ statements, reason, reasonCode }: Preview): string | undefined {
  if (!statements?.length) {
    return t(
      'sql-preview.nothing-runs-no',
      'Nothing runs: no series matches the names, filters and aggregates. A path ends in a measurement, or in *.'
    );
  }
  return reason
    ? translateMessage(reason, reasonCode)
    : t(
        'sql-preview.plugin-works-out',
        'The plugin calculates the result from these statements. Edit as SQL gives the plain query.'
      );
}

/** The SQL that a builder query runs, and the way from there to the SQL editor. */
export function SqlPreview({ query, edit, preview, onEditAsSql }: Props) {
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

  const actions = statements && (
    <>
      <ClipboardButton type="button" size="sm" variant="secondary" fill="text" icon="copy" getText={() => statements}>
        {t('sql-preview.copy', 'Copy')}
      </ClipboardButton>
      <Button
        type="button"
        size="sm"
        variant="secondary"
        icon="pen"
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
  const note = error ?? (value ? remark(value) : loading ? t('rows.loading', 'Loading…') : waiting);
  return (
    <Collapsible
      title={t('sql-preview.sql-preview', 'SQL preview')}
      startOpen
      summary={[error ?? statements.slice(0, 500)]}
      actions={actions}
    >
      {statements && <SqlText sql={statements} model={query.model} />}
      {note && (
        <Text variant="bodySmall" color="secondary">
          {note}
        </Text>
      )}
    </Collapsible>
  );
}
