import {
  getDisplayValueAlignmentFactors,
  getFieldDisplayValues,
  VizOrientation,
  type PanelProps,
  type ReduceDataOptions,
} from '@grafana/data';
import {
  BigValue,
  BigValueColorMode,
  BigValueGraphMode,
  BigValueJustifyMode,
  BigValueTextMode,
  useTheme2,
  VizRepeater,
} from '@grafana/ui';
import React, { type ComponentProps } from 'react';

interface Options extends Partial<ComponentProps<typeof BigValue>> {
  reduceOptions?: ReduceDataOptions;
  orientation?: VizOrientation;
  wideLayout?: boolean;
}

export function StatPanel(props: PanelProps<Options>) {
  const { data, options, fieldConfig, replaceVariables, timeZone, timeRange, width, height, renderCounter } = props;
  const {
    colorMode = BigValueColorMode.Value,
    graphMode = BigValueGraphMode.Area,
    justifyMode = BigValueJustifyMode.Auto,
    textMode = BigValueTextMode.Auto,
    orientation = VizOrientation.Auto,
    text,
  } = options;
  const theme = useTheme2();
  const getValues = () =>
    getFieldDisplayValues({
      data: data.series,
      reduceOptions: { calcs: ['lastNotNull'], ...options.reduceOptions },
      sparkline: graphMode !== BigValueGraphMode.None,
      ...{ fieldConfig, replaceVariables, theme, timeZone },
    });
  return (
    <VizRepeater
      {...{ getValues, width, height, renderCounter, orientation }}
      source={data}
      getAlignmentFactors={getDisplayValueAlignmentFactors}
      itemSpacing={3}
      autoGrid
      renderValue={({ value, count, width, height, alignmentFactors }) => (
        <BigValue
          {...{ colorMode, graphMode, justifyMode, textMode, text, theme, count, width, height, alignmentFactors }}
          value={value.display}
          sparkline={value.sparkline && { ...value.sparkline, timeRange }}
          disableWideLayout={options.wideLayout === false}
        />
      )}
    />
  );
}
