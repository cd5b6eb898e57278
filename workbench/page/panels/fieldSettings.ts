// @grafana/data applies only the field settings, in defaults and in overrides, that a panel has registered.
import {
  displayNameOverrideProcessor,
  FieldColorModeId,
  FieldConfigProperty,
  FieldType,
  identityOverrideProcessor,
  standardFieldConfigEditorRegistry,
  ThresholdsMode,
  type FieldConfigPropertyItem,
  type SetFieldConfigOptionsArgs,
} from '@grafana/data';

function setting(id: string, more?: Partial<FieldConfigPropertyItem>): FieldConfigPropertyItem {
  const noEditor = () => null;
  const usual = { process: identityOverrideProcessor, shouldApply: () => true };
  return { id, path: id, name: id, editor: noEditor, override: noEditor, ...usual, ...more };
}

export function installFieldSettings(): void {
  const steps = [
    { value: -Infinity, color: 'green' },
    { value: 80, color: 'red' },
  ];
  standardFieldConfigEditorRegistry.setInit(() => [
    setting('displayName', { process: displayNameOverrideProcessor }),
    ...['unit', 'color', 'noValue', 'links', 'mappings', 'filterable'].map((id) => setting(id)),
    ...['min', 'max', 'fieldMinMax', 'decimals'].map((id) =>
      setting(id, { shouldApply: (field) => field.type === FieldType.number })
    ),
    setting('thresholds', { defaultValue: { mode: ThresholdsMode.Absolute, steps } }),
  ]);
}

const CUSTOM: Record<string, string> = {
  timeseries: `drawStyle lineInterpolation lineWidth lineStyle fillOpacity fillBelowTo gradientMode showPoints pointSize
    spanNulls insertNulls barAlignment barWidthFactor stacking transform thresholdsStyle hideFrom scaleDistribution
    axisPlacement axisLabel axisWidth axisSoftMin axisSoftMax axisGridShow axisColorMode axisBorderShow axisCenteredZero`,
  barchart: 'fillOpacity lineWidth',
  table: 'width minWidth align cellOptions inspect filterable hidden hideFrom',
  'state-timeline': 'fillOpacity lineWidth spanNulls insertNulls hideFrom',
};

const DEFAULTS: Record<string, unknown> = { drawStyle: 'line', lineWidth: 1, showPoints: 'auto', pointSize: 5 };

export function customFieldSettings(pluginId: string): SetFieldConfigOptionsArgs {
  const mode = pluginId === 'timeseries' ? FieldColorModeId.PaletteClassic : FieldColorModeId.Thresholds;
  return {
    standardOptions: { [FieldConfigProperty.Color]: { defaultValue: { mode } } },
    useCustomConfig: (builder) =>
      CUSTOM[pluginId]
        ?.split(/\s+/)
        .forEach((id) => builder.addCustomEditor(setting(id, { defaultValue: DEFAULTS[id] }))),
  };
}
