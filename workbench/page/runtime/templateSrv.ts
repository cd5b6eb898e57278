import type { ScopedVars, TypedVariableModel } from '@grafana/data';
import type { TemplateSrv } from '@grafana/runtime';
import {
  MultiValueVariable,
  sceneGraph,
  SceneVariableSet,
  type SceneObject,
  type SceneVariable,
  type VariableCustomFormatterFn,
  type VariableValueOption,
} from '@grafana/scenes';

const REFERENCE = /\$(\w+)|\[\[(\w+)(?::\w+)?\]\]|\$\{(\w+)[^}]*\}/;

/** The scene on show. Alert rules and the config page have none, and so no variables, range or time zone. */
function currentScene(): SceneObject | undefined {
  const scene = (window as { __grafanaSceneContext?: SceneObject }).__grafanaSceneContext;
  return scene?.isActive ? scene : undefined;
}

function describe(variable: SceneVariable): TypedVariableModel {
  const { name, type, label } = variable.state;
  const value = variable.getValue();
  if (!(variable instanceof MultiValueVariable)) {
    return { name, type, label, current: { value, text: value } } as TypedVariableModel;
  }
  // `current` holds $__all for All, and knows nothing of a repeated panel's own value.
  const { state } = variable;
  return {
    name,
    type,
    label,
    current: { value: state.value, text: state.text },
    datasource: 'datasource' in state ? state.datasource : undefined,
    query: 'query' in state ? state.query : undefined,
    options: state.options.map((option: VariableValueOption) => ({ value: option.value, text: option.label })),
    multi: state.isMulti,
    includeAll: state.includeAll,
    allValue: state.allValue,
  } as TypedVariableModel;
}

function getVariables(): TypedVariableModel[] {
  const set = currentScene()?.state.$variables;
  return set instanceof SceneVariableSet ? set.state.variables.map(describe) : [];
}

export const templateSrv: TemplateSrv & { getAdhocFilters(): unknown[] } = {
  getVariables,

  replace(target, scopedVars?: ScopedVars, format?, interpolations?) {
    const scope = (scopedVars?.__sceneObject?.value.valueOf() as SceneObject | undefined) ?? currentScene();
    return scope
      ? sceneGraph.interpolate(scope, target, scopedVars, format as VariableCustomFormatterFn, interpolations)
      : (target ?? '');
  },

  // Like Grafana's, this looks at the first reference only.
  containsTemplate(target) {
    const name = target?.match(REFERENCE)?.slice(1).find(Boolean);
    return getVariables().some((variable) => variable.name === name);
  },

  updateTimeRange() {},

  // Scenes puts its own in this one's place.
  getAdhocFilters: () => [],
};
