// The parts of a dashboard's JSON that the workbench reads. It keeps the rest as it is.
import type {
  AdHocVariableFilter,
  AnnotationQuery,
  DataQuery,
  DataSourceRef,
  DataTransformerConfig,
  FieldConfigSource,
  VariableHide,
  VariableRefresh,
  VariableSort,
} from '@grafana/data';

export interface DashboardModel {
  uid?: string;
  title: string;
  time?: { from: string; to: string };
  timezone?: string;
  refresh?: string;
  panels?: PanelModel[];
  templating?: { list?: VariableModel[] };
  annotations?: { list?: AnnotationQuery[] };
}

export interface PanelModel {
  id: number;
  type: string;
  title?: string;
  description?: string;
  transparent?: boolean;
  gridPos?: { x: number; y: number; w: number; h: number };
  datasource?: DataSourceRef | null;
  targets?: DataQuery[];
  interval?: string;
  /** A range of the panel's own, such as 10m. */
  timeFrom?: string;
  maxDataPoints?: number;
  transformations?: DataTransformerConfig[];
  options?: object;
  fieldConfig?: Partial<FieldConfigSource>;
  repeat?: string;
  repeatDirection?: 'h' | 'v';
  maxPerRow?: number;
  /** The panels of a collapsed row. */
  panels?: PanelModel[];
}

export interface VariableModel {
  name: string;
  type: string;
  label?: string;
  description?: string;
  hide?: VariableHide;
  datasource?: DataSourceRef | null;
  query?: string | DataQuery;
  current?: { value?: string | string[]; text?: string | string[] };
  multi?: boolean;
  includeAll?: boolean;
  allValue?: string | null;
  regex?: string;
  sort?: VariableSort;
  refresh?: VariableRefresh;
  auto?: boolean;
  auto_count?: number;
  auto_min?: string;
  filters?: AdHocVariableFilter[];
  baseFilters?: AdHocVariableFilter[];
}

/** A dashboard with its collapsed rows opened, its panels in reading order, and an id on each. */
export function opened(dashboard: DashboardModel): DashboardModel {
  const inOrder = (panels: PanelModel[] = []): PanelModel[] =>
    panels
      .toSorted((a, b) => (a.gridPos?.y ?? 0) - (b.gridPos?.y ?? 0) || (a.gridPos?.x ?? 0) - (b.gridPos?.x ?? 0))
      .flatMap(({ panels: inside, ...panel }) => [panel, ...inOrder(inside)]);
  const panels = inOrder(dashboard.panels);
  let id = nextPanelId(panels);
  return { ...dashboard, panels: panels.map((panel) => ({ ...panel, id: panel.id ?? id++ })) };
}

export function nextPanelId(panels: PanelModel[]): number {
  return Math.max(0, ...panels.map((panel) => panel.id ?? 0)) + 1;
}
