import type { DataSourceApi, DataSourceInstanceSettings, DataSourceRef, ScopedVars } from '@grafana/data';
import { config, isExpressionReference, type DataSourceSrv, type GetDataSourceListFilters } from '@grafana/runtime';
import { session, type FrontendSettings } from '../session';
import { backendSrv } from './backendSrv';
import { Foreign, mixed, MIXED } from './builtIns';
import { expressions } from './expressions';
import { importPlugin } from './plugin';
import { templateSrv } from './templateSrv';

type Ref = DataSourceRef | string | null;

let { datasources, defaultDatasource }: Omit<FrontendSettings, 'workbench'> = config;
const instances = new Map<string, Promise<DataSourceApi>>();

const keyOf = (ref?: Ref) => (typeof ref === 'string' ? ref : ref?.uid);

function find(key = 'default'): DataSourceInstanceSettings | undefined {
  return key === 'default'
    ? datasources[defaultDatasource]
    : Object.values(datasources).find(({ uid, name }) => uid === key || name === key);
}

function getInstanceSettings(ref?: Ref, scopedVars?: ScopedVars): DataSourceInstanceSettings | undefined {
  const key = keyOf(ref);
  if (!key?.includes('$')) {
    return find(key || undefined);
  }
  // A variable keeps its own name, and the data source behind it is in rawRef.
  const found = find(templateSrv.replace(key, scopedVars, (value: string | string[]) => [value].flat()[0]));
  return found && { ...found, name: key, uid: key, isDefault: false, rawRef: { type: found.type, uid: found.uid } };
}

async function instantiate(settings: DataSourceInstanceSettings): Promise<DataSourceApi> {
  const plugin = await importPlugin();
  const instance = new plugin.DataSourceClass(settings);
  instance.components = plugin.components;
  return instance;
}

async function get(ref?: Ref, scopedVars?: ScopedVars): Promise<DataSourceApi> {
  if (isExpressionReference(ref)) {
    return expressions;
  }
  if (keyOf(ref) === MIXED.uid) {
    return mixed;
  }
  if (
    ref &&
    typeof ref === 'object' &&
    ref.type &&
    ref.type !== session.plugin.id &&
    !getInstanceSettings(ref, scopedVars)
  ) {
    return new Foreign(ref);
  }
  const named = getInstanceSettings(ref, scopedVars);
  const settings = named?.rawRef ? find(named.rawRef.uid) : named;
  if (!settings) {
    throw new Error(`Datasource ${keyOf(ref) ?? 'default'} was not found`);
  }
  const instance = instances.get(settings.uid) ?? instantiate(settings);
  instances.set(settings.uid, instance);
  return instance;
}

function getList(filters: GetDataSourceListFilters = {}): DataSourceInstanceSettings[] {
  const abilities = ['metrics', 'logs', 'annotations', 'alerting'] as const;
  return Object.values(datasources).filter(
    (source) =>
      abilities.every((ability) => !filters[ability] || source.meta[ability]) &&
      [filters.pluginId ?? filters.type ?? source.type].flat().includes(source.type) &&
      (filters.filter?.(source) ?? true)
  );
}

export const dataSourceSrv: DataSourceSrv = {
  get,
  getInstanceSettings,
  getList,
  async reload() {
    ({ datasources, defaultDatasource } = await backendSrv.get<FrontendSettings>('/api/frontend/settings'));
    instances.clear();
  },
  registerRuntimeDataSource() {
    throw new Error('The workbench has no runtime data sources.');
  },
};
