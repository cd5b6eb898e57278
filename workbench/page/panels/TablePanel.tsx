import { getFrameDisplayName, type PanelProps } from '@grafana/data';
import type { TableCellHeight } from '@grafana/schema';
import { Box, Combobox, Table, usePanelContext, type TableSortByFieldState } from '@grafana/ui';
import React, { useState } from 'react';

interface Options {
  showHeader?: boolean;
  sortBy?: TableSortByFieldState[];
  cellHeight?: TableCellHeight;
}

const PICKER_HEIGHT = 48;

/** Like Grafana's, it shows one frame at a time. */
export function TablePanel({ data, options, width, height, timeRange }: PanelProps<Options>) {
  const [picked, pick] = useState(0);
  const index = picked < data.series.length ? picked : 0;
  const frame = data.series[index];
  const { onAddAdHocFilter } = usePanelContext();
  const several = data.series.length > 1;
  return (
    <>
      <Table
        key={index}
        data={{ ...frame, fields: frame.fields.filter(({ config }) => !config.custom?.hideFrom?.viz) }}
        width={width}
        height={several ? height - PICKER_HEIGHT : height}
        noHeader={options.showHeader === false}
        initialSortBy={options.sortBy}
        cellHeight={options.cellHeight}
        timeRange={timeRange}
        onCellFilterAdded={onAddAdHocFilter}
        resizable
      />
      {several && (
        <Box padding={1}>
          <Combobox
            aria-label="Frame"
            options={data.series.map((frame, value) => ({ value, label: getFrameDisplayName(frame, value) }))}
            value={index}
            onChange={({ value }) => pick(value)}
          />
        </Box>
      )}
    </>
  );
}
