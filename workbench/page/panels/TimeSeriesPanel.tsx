import {
  applyNullInsertThreshold,
  dateTimeFormat,
  FieldType,
  formattedValueToString,
  getFieldDisplayName,
  getFieldSeriesColor,
  type DataFrame,
  type Field,
  type PanelProps,
} from '@grafana/data';
import { LegendDisplayMode, LineInterpolation, type VizLegendOptions } from '@grafana/schema';
import { Box, SeriesTable, TimeSeries, TooltipPlugin2, useTheme2 } from '@grafana/ui';
import React, { useMemo } from 'react';
import { Annotations, readAnnotations } from './Annotations';
import { Placeholder } from './Placeholder';

const LEGEND: VizLegendOptions = {
  showLegend: true,
  displayMode: LegendDisplayMode.List,
  placement: 'bottom',
  calcs: [],
};

/** @grafana/ui does not export this enum. */
const HOVER_ALL_SERIES = 1;

function graphable(field: Field): Field[] {
  if (field.type === FieldType.number) {
    return [{ ...field, values: field.values.map((value) => (Number.isFinite(value) ? value : null)) }];
  }
  if (field.type === FieldType.boolean) {
    const custom = { ...field.config.custom, lineInterpolation: LineInterpolation.StepAfter };
    const values = field.values.map((value) => (value == null ? null : Number(value)));
    return [{ ...field, type: FieldType.number, config: { ...field.config, min: 0, max: 1, custom }, values }];
  }
  return [];
}

/** Only numbers and booleans beside a time are drawn. */
function graphableFrames(series: DataFrame[], from: number, to: number): DataFrame[] {
  return series.flatMap((original) => {
    const frame = applyNullInsertThreshold({ frame: original, refFieldPseudoMin: from, refFieldPseudoMax: to });
    const time = frame.fields.find(({ type }) => type === FieldType.time);
    const values = frame.fields.flatMap(graphable);
    return time && values.length > 0 ? [{ ...frame, fields: [time, ...values] }] : [];
  });
}

export function TimeSeriesPanel(props: PanelProps<{ legend?: VizLegendOptions }>) {
  const { data, options, timeRange, timeZone, width, height, onChangeTimeRange } = props;
  const theme = useTheme2();
  const legend = useMemo(() => ({ ...LEGEND, ...options.legend }), [options.legend]);
  const marks = useMemo(() => readAnnotations(data.annotations), [data.annotations]);
  const frames = useMemo(
    () => graphableFrames(data.series, timeRange.from.valueOf(), timeRange.to.valueOf()),
    [data.series, timeRange]
  );
  if (frames.length === 0) {
    const timed = data.series.some(({ fields }) => fields.some(({ type }) => type === FieldType.time));
    return <Placeholder text={`Data is missing a ${timed ? 'number' : 'time'} field`} />;
  }

  const tooltip = ({ fields }: DataFrame, rows: Array<number | null>) => (
    <Box padding={1}>
      <SeriesTable
        timestamp={dateTimeFormat(fields[0].values[rows[0] ?? 0], { timeZone })}
        series={fields.flatMap((field, index) => {
          const value = index > 0 ? field.values[rows[index] ?? -1] : null;
          if (value == null) {
            return [];
          }
          const { color } = getFieldSeriesColor(field, theme);
          const { frameIndex, fieldIndex } = field.state!.origin!;
          const label = getFieldDisplayName(frames[frameIndex].fields[fieldIndex], frames[frameIndex], frames);
          return { color, label, value: formattedValueToString(field.display!(value)) };
        })}
      />
    </Box>
  );
  return (
    <TimeSeries {...{ frames, timeRange, timeZone, width, height, legend }} structureRev={data.structureRev}>
      {(config, aligned) => (
        <>
          <TooltipPlugin2
            config={config}
            hoverMode={HOVER_ALL_SERIES}
            queryZoom={onChangeTimeRange}
            render={(_, rows) => tooltip(aligned, rows)}
          />
          <Annotations {...{ config, marks, timeRange }} />
        </>
      )}
    </TimeSeries>
  );
}
