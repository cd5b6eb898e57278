import {
  hasLogsContextSupport,
  hasToggleableQueryFiltersSupport,
  LogRowContextQueryDirection,
  type DataQuery,
  type DataSourceApi,
  type LogRowModel,
} from '@grafana/data';
import { Button, Modal, Stack } from '@grafana/ui';
import React, { useState } from 'react';
import { Await } from '../layout/Await';
import { readLines, type Line } from '../panels/logLines';

interface Props {
  source: DataSourceApi;
  line: Line;
  query: DataQuery;
  onChange: (query: DataQuery) => void;
}

/** What Grafana offers on a log line in Explore: a filter for each label, and the lines around it. */
export function LogTools({ source, line, query, onChange }: Props) {
  const [contextShown, showContext] = useState(false);

  async function loadContext(): Promise<string[]> {
    if (!hasLogsContextSupport(source)) {
      return [];
    }
    const row = { timeEpochMs: line.at, timeEpochNs: line.nanoseconds, labels: line.labels } as LogRowModel;
    const side = async (direction: LogRowContextQueryDirection) =>
      (await source.getLogRowContext(row, { direction, limit: 10 }, query)).data.flatMap(readLines);
    const { Backward, Forward } = LogRowContextQueryDirection;
    return [...(await side(Forward)).reverse(), line, ...(await side(Backward))].map(({ body }) => body);
  }

  return (
    <Stack gap={0.5} alignItems="center">
      {hasToggleableQueryFiltersSupport(source) &&
        Object.entries(line.labels).map(([key, value]) => (
          <Button
            key={key}
            size="sm"
            variant="secondary"
            icon="filter"
            aria-pressed={source.queryHasFilter(query, { key, value })}
            onClick={() => onChange(source.toggleQueryFilter(query, { type: 'FILTER_FOR', options: { key, value } }))}
          >
            {key}
          </Button>
        ))}
      {hasLogsContextSupport(source) && (
        <Button size="sm" variant="secondary" onClick={() => showContext(true)}>
          Show context
        </Button>
      )}
      <Modal title="Log context" isOpen={contextShown} onDismiss={() => showContext(false)}>
        <Await load={loadContext}>{(bodies) => bodies.map((body, index) => <p key={index}>{body}</p>)}</Await>
      </Modal>
    </Stack>
  );
}
