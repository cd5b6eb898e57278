import {
  FieldType,
  formattedValueToString,
  getActiveThreshold,
  getFieldDisplayName,
  type DataFrame,
  type Field,
  type PanelProps,
} from '@grafana/data';
import { AxisPlacement, LegendDisplayMode, ScaleDirection, ScaleOrientation } from '@grafana/schema';
import {
  getTextColorForBackground,
  measureText,
  UPlotChart,
  UPlotConfigBuilder,
  useTheme2,
  VizLayout,
  VizLegend,
} from '@grafana/ui';
import { uniqBy } from 'lodash';
import React, { useMemo } from 'react';
import { Placeholder } from './Placeholder';

interface Options {
  showValue?: 'auto' | 'always' | 'never';
  rowHeight?: number;
  legend?: { showLegend?: boolean };
}

/** A state lasts until the next one, or to the end of the range. A null is a gap. */
function runsOf(times: number[], field: Field, end: number) {
  const { color, thresholds, mappings } = field.config;
  const banded = field.type === FieldType.number && color?.mode === 'thresholds' && !mappings?.length;
  const runs: Array<{ from: number; to: number; label?: string; color?: string }> = [];
  field.values.forEach((value, row) => {
    const shown = value == null ? undefined : field.display?.(value);
    const step = banded && shown ? getActiveThreshold(value, thresholds?.steps).value : undefined;
    const label = step === undefined ? shown && formattedValueToString(shown) : `≥ ${step ?? -Infinity}`;
    const last = runs.at(-1);
    if (!last || last.label !== label) {
      runs.push({ from: times[row], to: end, label, color: shown?.color });
      Object.assign(last ?? {}, { to: times[row] });
    }
  });
  return runs.flatMap(({ label, color = 'gray', ...span }) => (label === undefined ? [] : { ...span, label, color }));
}

function readRows(series: DataFrame[], end: number) {
  return series.flatMap((frame) => {
    const time = frame.fields.find(({ type }) => type === FieldType.time);
    const fields = time ? frame.fields.filter(({ type }) => type !== FieldType.time) : [];
    return fields.map((field) => ({
      name: getFieldDisplayName(field, frame, series),
      runs: runsOf(time!.values, field, end),
      opacity: (field.config.custom?.fillOpacity ?? 70) / 100,
    }));
  });
}

export function StateTimelinePanel({ data, options, timeRange, timeZone, width, height }: PanelProps<Options>) {
  const theme = useTheme2();
  const [from, to] = [timeRange.from.valueOf(), timeRange.to.valueOf()];
  const rows = useMemo(() => readRows(data.series, to), [data.series, to]);
  const { showValue, rowHeight = 0.9 } = options;

  // uPlot draws the axes, and the states go on its canvas.
  const config = useMemo(() => {
    const builder = new UPlotConfigBuilder(timeZone);
    const scale = { orientation: ScaleOrientation.Horizontal, direction: ScaleDirection.Right };
    builder.addScale({ scaleKey: 'x', isTime: true, ...scale, range: [from, to] });
    builder.addScale({
      scaleKey: 'y',
      orientation: ScaleOrientation.Vertical,
      direction: ScaleDirection.Down,
      range: [0, rows.length],
    });
    builder.addAxis({ scaleKey: 'x', isTime: true, placement: AxisPlacement.Bottom, timeZone, theme });
    builder.addAxis({
      scaleKey: 'y',
      placement: AxisPlacement.Left,
      size: Math.max(0, ...rows.map(({ name }) => measureText(name, 12).width)) + 16,
      grid: { show: false },
      splits: rows.map((_, index) => index + 0.5),
      values: rows.map(({ name }) => name),
      theme,
    });
    builder.addSeries({ scaleKey: 'y', theme, lineWidth: 0 });
    builder.setCursor({ show: false });
    builder.addHook('draw', (plot) => {
      const { ctx, bbox } = plot;
      const x = (time: number) => plot.valToPos(Math.min(Math.max(time, from), to), 'x', true);
      const thickness = (bbox.height / rows.length) * rowHeight;
      ctx.save();
      Object.assign(ctx, { textAlign: 'left', textBaseline: 'middle', font: `${12 * devicePixelRatio}px Inter` });
      rows.forEach(({ runs, opacity }, index) => {
        const middle = plot.valToPos(index + 0.5, 'y', true);
        for (const run of runs) {
          const length = x(run.to) - x(run.from);
          Object.assign(ctx, { fillStyle: run.color, globalAlpha: opacity });
          ctx.fillRect(x(run.from), middle - thickness / 2, length, thickness);
          if (showValue !== 'never' && ctx.measureText(run.label).width + 12 < length) {
            Object.assign(ctx, { fillStyle: getTextColorForBackground(run.color), globalAlpha: 1 });
            ctx.fillText(run.label, x(run.from) + 6, middle);
          }
        }
      });
      ctx.restore();
    });
    return builder;
  }, [rows, from, to, timeZone, theme, showValue, rowHeight]);

  if (rows.length === 0) {
    return <Placeholder text="Data does not have a time field" />;
  }
  const states = uniqBy(
    rows.flatMap(({ runs }) => runs),
    'label'
  ).map(({ label, color }) => ({ label, color, yAxis: 1 }));
  const legend = (
    <VizLayout.Legend placement="bottom">
      <VizLegend placement="bottom" displayMode={LegendDisplayMode.List} items={states} readonly />
    </VizLayout.Legend>
  );
  return (
    <VizLayout width={width} height={height} legend={options.legend?.showLegend === false ? null : legend}>
      {(width, height) => (
        <UPlotChart
          {...{ config, width, height }}
          data={[
            [from, to],
            [null, null],
          ]}
        />
      )}
    </VizLayout>
  );
}
