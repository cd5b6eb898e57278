// Grafana's panels are not on npm. These are small ones built on the same components and field settings.
import { PanelPlugin, standardTransformers, standardTransformersRegistry } from '@grafana/data';
import { setPluginImportUtils } from '@grafana/runtime';
import { sceneUtils } from '@grafana/scenes';
import { uniqBy } from 'lodash';
import { BarChartPanel } from './BarChartPanel';
import { customFieldSettings, installFieldSettings } from './fieldSettings';
import { framed } from './framed';
import { LogsPanel } from './LogsPanel';
import { StateTimelinePanel } from './StateTimelinePanel';
import { StatPanel } from './StatPanel';
import { TablePanel } from './TablePanel';
import { TimeSeriesPanel } from './TimeSeriesPanel';

const PANELS = {
  timeseries: framed(TimeSeriesPanel),
  stat: framed(StatPanel),
  barchart: framed(BarChartPanel),
  table: framed(TablePanel),
  'state-timeline': framed(StateTimelinePanel),
  logs: framed(LogsPanel),
};

export const PANEL_TYPES = Object.keys(PANELS);

export function installPanels(): void {
  installFieldSettings();
  standardTransformersRegistry.setInit(() =>
    uniqBy(Object.values(standardTransformers), 'id').map((transformer) => ({
      id: transformer.id,
      name: transformer.name,
      aliasIds: transformer.aliasIds,
      transformation: async () => transformer,
      editor: () => null,
      imageDark: '',
      imageLight: '',
    }))
  );
  setPluginImportUtils({
    getPanelPluginFromCache: () => undefined,
    importPanelPlugin: (id) => Promise.reject(new Error(`The workbench has no ${id} panel.`)),
  });
  for (const [pluginId, component] of Object.entries(PANELS)) {
    const plugin = new PanelPlugin(component).useFieldConfig(customFieldSettings(pluginId));
    plugin.setDataSupport({ annotations: pluginId === 'timeseries' || pluginId === 'state-timeline' });
    sceneUtils.registerRuntimePanelPlugin({ pluginId, plugin: pluginId === 'table' ? plugin.setNoPadding() : plugin });
  }
}
