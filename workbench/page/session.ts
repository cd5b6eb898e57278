// What the server says of itself when the page loads.
import type { DataSourceInstanceSettings, DataSourcePluginMeta } from '@grafana/data';

export type Role = 'Viewer' | 'Editor' | 'Admin';

interface Session {
  plugin: DataSourcePluginMeta;
  role: Role;
}

export interface FrontendSettings {
  datasources: Record<string, DataSourceInstanceSettings>;
  defaultDatasource: string;
  workbench: Session;
}

/** Filled in before the rest of the page is imported. */
export const session = {} as Session;
