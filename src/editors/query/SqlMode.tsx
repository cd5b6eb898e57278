import React from 'react';

import { t } from '@grafana/i18n';
import { Text } from '@grafana/ui';

import type { ServerInfo } from '../../api';
import { EditorRow, Collapsible, SqlEditor, SqlText } from '../../components';
import { DatabaseField } from './DatabaseField';
import type { Edit, PartProps } from './edit';
import type { LastRun } from './lastRun';
import { Options } from './Options';
import { TimeShiftField } from './TimeShiftField';

interface Props extends PartProps {
  server?: ServerInfo;
  run: LastRun;
  focusRequests: number;
  /** Stores fields without running the query: half-written SQL is not worth an error. */
  store: Edit;
  onRun: () => void;
}

const isMac = /Mac|iPhone|iPad/.test(navigator.userAgent);

export function SqlMode({ server, run, focusRequests, store, onRun, ...part }: Props) {
  const { api, query, edit } = part;
  return (
    <>
      {query.model === 'table' && (
        <EditorRow>
          <DatabaseField
            api={api}
            value={query.database}
            fallback={server?.database}
            onChange={(database) => edit({ database })}
          />
        </EditorRow>
      )}
      <SqlEditor
        api={api}
        model={query.model}
        database={query.database || undefined}
        value={query.rawSql ?? ''}
        error={run.error}
        position={run.position}
        focusRequests={focusRequests}
        // Without a stored editor, emptying the SQL would flip the query to the builder.
        onChange={(rawSql) => store({ editor: 'sql', rawSql })}
        onRun={onRun}
      />
      <Text element="p" variant="bodySmall" color="secondary">
        {t(
          'sql-mode.keys',
          '{{modifier}}+Enter runs the query. Ctrl+Space suggests names, functions and macros such as $__timeFilter, and Tab takes one.',
          { modifier: isMac ? '⌘' : 'Ctrl' }
        )}
      </Text>
      <Options {...part}>
        <TimeShiftField value={query.timeShift} onChange={(timeShift) => edit({ timeShift })} />
      </Options>
      {run.executed && (
        <Collapsible title={t('sql-mode.sql-that-ran', 'SQL that ran')} summary={[run.executed.slice(0, 500)]}>
          <SqlText sql={run.executed} model={query.model} />
        </Collapsible>
      )}
    </>
  );
}
