import { VariableHide, VariableRefresh } from '@grafana/data';
import { getDataSourceSrv } from '@grafana/runtime';
import {
  AdHocFiltersVariable,
  ConstantVariable,
  CustomVariable,
  DataSourceVariable,
  GroupByVariable,
  IntervalVariable,
  QueryVariable,
  TextBoxVariable,
  type SceneVariable,
} from '@grafana/scenes';
import type { VariableModel } from './model';

export const VARIABLE_TYPES = ['query', 'custom', 'constant', 'textbox', 'interval', 'datasource', 'adhoc', 'groupby'];

export function createVariable(model: VariableModel): SceneVariable {
  const { name, label, description, hide, datasource, current, regex = '' } = model;
  const named = { name, label, description, hide };
  const text = typeof model.query === 'string' ? model.query : '';
  const chosen = {
    ...named,
    value: current?.value ?? '',
    text: current?.text ?? '',
    isMulti: model.multi,
    includeAll: model.includeAll,
    defaultToAll: Boolean(model.includeAll),
    allValue: model.allValue || undefined,
  };
  switch (model.type) {
    case 'query': {
      const { query = '', sort, refresh = VariableRefresh.onDashboardLoad } = model;
      return new QueryVariable({ ...chosen, datasource, query, regex, sort, refresh });
    }
    case 'custom':
      return new CustomVariable({ ...chosen, query: text });
    case 'datasource':
      return new DataSourceVariable({ ...chosen, pluginId: text, regex });
    case 'constant':
      return new ConstantVariable({ ...named, value: text, hide: VariableHide.hideVariable });
    case 'textbox':
      return new TextBoxVariable({ ...named, value: String(current?.value ?? text) });
    case 'interval': {
      const intervals = text.split(',').map((interval) => interval.trim());
      const value = String(current?.value ?? intervals[0]);
      return new IntervalVariable({
        ...named,
        intervals,
        value: value.startsWith('$__auto') ? '$__auto' : value,
        autoEnabled: model.auto ?? false,
        autoStepCount: model.auto_count ?? 30,
        autoMinInterval: model.auto_min ?? '10s',
      });
    }
    case 'adhoc':
      return new AdHocFiltersVariable({
        ...named,
        datasource,
        filters: model.filters ?? [],
        baseFilters: model.baseFilters ?? [],
        layout: 'combobox',
        useQueriesAsFilterForOptions: true,
        supportsMultiValueOperators: getDataSourceSrv().getInstanceSettings()?.meta.multiValueFilterOperators,
      });
    case 'groupby':
      return new GroupByVariable({ ...named, datasource, value: current?.value ?? [], text: current?.text ?? [] });
    default:
      throw new Error(`The workbench has no variables of the type ${model.type}.`);
  }
}
