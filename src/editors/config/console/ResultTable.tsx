import { css } from '@emotion/css';
import { dataFrameFromJSON, type DataFrameJSON, type Field, FieldType, type GrafanaTheme2 } from '@grafana/data';
import { t } from '@grafana/i18n';
import { InteractiveTable, Text, useStyles2 } from '@grafana/ui';
import React, { useMemo } from 'react';

const PAGE = 15;

function cell(field: Field, row: number): string | null {
  const value: unknown = field.values[row];
  if (value === null || value === undefined) {
    return null;
  }
  const date = field.type === FieldType.time ? new Date(Number(value)) : undefined;
  if (!date || Number.isNaN(date.getTime())) {
    return String(value);
  }
  const nanos = field.nanos?.[row];
  return nanos ? date.toISOString().replace('Z', `${String(nanos).padStart(6, '0')}Z`) : date.toISOString();
}

function Cell({ value }: { value: unknown }) {
  return value === null ? (
    <Text italic color="disabled">
      {t('result-table.no-value', 'no value')}
    </Text>
  ) : (
    <>{String(value)}</>
  );
}

export function ResultTable({ json }: { json: DataFrameJSON }) {
  const table = useStyles2(getStyle);
  const { columns, rows, notices } = useMemo(() => {
    const { fields, length, meta } = dataFrameFromJSON(json);
    return {
      // Names may repeat, and the table would read a dot in one as a path.
      columns: fields.map(({ name }, i) => ({ id: `c${i}`, header: name, cell: Cell })),
      rows: Array.from({ length }, (_, row) => ({
        id: String(row),
        ...Object.fromEntries(fields.map((field, i) => [`c${i}`, cell(field, row)])),
      })),
      notices: meta?.notices ?? [],
    };
  }, [json]);

  return (
    <>
      {columns.length > 0 && (
        <InteractiveTable
          className={table}
          columns={columns}
          data={rows}
          getRowId={({ id }) => id}
          pageSize={rows.length > PAGE ? PAGE : 0}
        />
      )}
      <Text color="secondary">
        {[
          rows.length === 1
            ? t('result-table.1-row', '1 row')
            : rows.length === 0
              ? t('result-table.no-rows', 'No rows')
              : t('result-table.rows', '{{total}} rows', { total: rows.length }),
          ...notices.map(({ text }) => text),
        ].join('. ')}
      </Text>
    </>
  );
}

// EXPLAIN draws its plan with characters, which must line up.
const getStyle = ({ typography }: GrafanaTheme2) =>
  css({
    whiteSpace: 'pre',
    'th, td': { paddingBlock: 4 },
    td: { fontFamily: typography.fontFamilyMonospace, fontSize: typography.bodySmall.fontSize },
  });
