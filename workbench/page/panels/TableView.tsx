import { formattedValueToString, getFieldDisplayName, type DataFrame, type Field, type PanelData } from '@grafana/data';
import { Stack, Text } from '@grafana/ui';
import { range } from 'lodash';
import React from 'react';
import { PlainTable } from '../layout/PlainTable';
import { Messages } from './Messages';

const MAX_ROWS = 1000;

function show(field: Field, value: unknown): string {
  const isPlain = typeof value !== 'object' || value === null;
  return isPlain && field.display ? formattedValueToString(field.display(value)) : JSON.stringify(value);
}

/** All that a panel was given, as text: messages, frames and annotations. Cells keep their raw values as JSON. */
export function TableView({ data }: { data: PanelData }) {
  const tables = (frames: DataFrame[], label: string) =>
    frames
      .filter((frame) => frame.fields.length > 0)
      .map((frame, index) => <FrameTable key={index} {...{ frame, frames, label }} />);
  return (
    <Stack direction="column" gap={2} data-testid="table-view">
      <Messages data={data} />
      {tables(data.series, 'Data')}
      {tables(data.annotations ?? [], 'Annotations')}
    </Stack>
  );
}

function FrameTable({ frame, frames, label }: { frame: DataFrame; frames: DataFrame[]; label: string }) {
  const first = Math.max(0, frame.length - MAX_ROWS);
  return (
    <>
      {first > 0 && <Text color="secondary">{`The last ${MAX_ROWS} of ${frame.length} rows`}</Text>}
      <PlainTable aria-label={label} aria-rowcount={frame.length + 1}>
        <thead>
          <tr>
            {frame.fields.map((field, index) => (
              <th key={index} data-type={field.type} data-labels={JSON.stringify(field.labels ?? {})}>
                {getFieldDisplayName(field, frame, frames)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {range(first, frame.length).map((row) => (
            <tr key={row}>
              {frame.fields.map((field, index) => (
                <td key={index} data-value={JSON.stringify(field.values[row] ?? null)}>
                  {show(field, field.values[row])}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </PlainTable>
    </>
  );
}
