// Which of Explore's panels shows a frame. The rules are Grafana's.
import { FieldType, type DataFrame } from '@grafana/data';
import { SceneDataNode, type VizPanel } from '@grafana/scenes';
import { createPanel } from '../panels/createPanel';

export const VOLUME = 'Logs volume';
const PANELS = { Graph: 'timeseries', [VOLUME]: 'timeseries', Logs: 'logs', Table: 'table' };

export function createResultPanels(): VizPanel[] {
  return Object.entries(PANELS).map(([title, pluginId]) =>
    createPanel({ title, pluginId, $data: new SceneDataNode() })
  );
}

function isTimeSeries({ fields }: DataFrame): boolean {
  const numbers = fields.filter(({ type }) => type === FieldType.number).length;
  return numbers > 0 && numbers === fields.length - 1 && fields.some(({ type }) => type === FieldType.time);
}

export function belongsIn(panel: VizPanel, frame: DataFrame): boolean {
  const preferred = frame.meta?.preferredVisualisationType;
  if (frame.fields.length === 0) {
    return false;
  }
  if (frame.refId?.startsWith('log-volume-')) {
    return panel.state.title === VOLUME;
  }
  if (preferred) {
    return preferred === panel.state.title.toLowerCase();
  }
  return panel.state.title === 'Table' || (panel.state.title === 'Graph' && isTimeSeries(frame));
}
