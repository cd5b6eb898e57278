import {
  CoreApp,
  getNextRefId,
  type DataQuery,
  type DataSourceRef,
  type PanelData,
  type TimeRange,
} from '@grafana/data';
import { getDataSourceSrv } from '@grafana/runtime';
import { Button, Stack } from '@grafana/ui';
import React, { useLayoutEffect, useRef } from 'react';
import { EXPRESSION } from '../runtime/expressions';
import { QueryRow } from './QueryRow';

interface Props {
  app: CoreApp;
  /** The data source of new queries, and of those that name none. */
  datasource: DataSourceRef;
  queries: DataQuery[];
  data?: PanelData;
  /** For a page that has no data. */
  range?: TimeRange;
  onChange: (queries: DataQuery[]) => void;
  onRun: () => void;
}

export function QueryRows({ app, datasource, queries, data, range, onChange, onRun }: Props) {
  // An editor may call a handler that it was given long ago, and that must not undo the other rows' changes.
  const latest = useRef(queries);
  useLayoutEffect(() => {
    latest.current = queries;
  });
  const replace = (refId: string, ...query: DataQuery[]) =>
    onChange(latest.current.flatMap((other) => (other.refId === refId ? query : [other])));
  const add = (query: object) => onChange([...latest.current, { ...query, refId: getNextRefId(latest.current) }]);

  async function addQuery() {
    add({ ...(await getDataSourceSrv().get(datasource)).getDefaultQuery?.(app), datasource });
  }

  return (
    <Stack direction="column" gap={1.5}>
      {queries.map((query) => (
        <QueryRow
          key={query.refId}
          {...{ app, query, queries, data, range, onRun }}
          datasource={query.datasource ?? datasource}
          onChange={(changed) => replace(query.refId, changed)}
          onRemove={() => replace(query.refId)}
        />
      ))}
      <Stack>
        <Button variant="secondary" icon="plus" onClick={addQuery}>
          Add query
        </Button>
        {app !== CoreApp.Explore && (
          <Button variant="secondary" icon="plus" onClick={() => add({ datasource: EXPRESSION, type: 'math' })}>
            Add expression
          </Button>
        )}
      </Stack>
    </Stack>
  );
}
