import type { DataType } from '../../../api';
import { useLatestRef } from '../../../components';
import {
  type Aggregate,
  type FilledQuery,
  hasFormulas,
  hasRows,
  INTEGRALS,
  isComplete,
  usesAggregate,
  withDefaults,
} from '../../../model';
import { type Edit, edited, feedsPanel, type PartProps } from '../edit';
import { formulaWords } from './calculate/formulaText';
import { loadSignals } from './useSignals';

const INTEGRAL_CALL = new RegExp(String.raw`(${INTEGRALS.join('|')})\s*\([^)]*`, 'gi');
const POWER_OR_FLOW = /^([kMG]?(W|VA|var)|watt|kwatt|megwatt|.+\/h)$/;

const isState = (type?: DataType) => type === 'BOOLEAN' || type === 'TEXT' || type === 'STRING';

/**
 * An `Edit` that also sets what a choice nearly always needs. It acts only when the choice is made,
 * so a setting that the user has turned off stays off.
 */
export function useDefaults(part: PartProps): Edit {
  const latest = useLatestRef(part);
  const { api, inRule } = part;

  const allStates = async (query: FilledQuery) => {
    if (!isComplete(query)) {
      return false;
    }
    const types =
      query.model === 'tree'
        ? (await api.match({ patterns: query.series ?? [] })).types
        : (await loadSignals(api, query)).selected.map(({ type }) => type);
    return types.length > 0 && types.every(isState);
  };

  const followTypes = async (before: FilledQuery, after: FilledQuery) => {
    const [were, are] = await Promise.all([allStates(before), allStates(after)]);
    const { query, edit } = latest.current;
    const unchanged = String([query.series, query.columns]) === String([after.series, after.columns]);
    if (unchanged && were !== are && are !== Boolean(query.steps) && !hasRows(query)) {
      edit({ steps: are || undefined });
    }
  };

  const followUnits = async (query: FilledQuery) => {
    const { signals, selected } = await loadSignals(api, query);
    const calls = (query.formulas ?? []).flatMap(({ expression = '' }) => expression.match(INTEGRAL_CALL) ?? []);
    const named = signals.filter(({ name }) => calls.flatMap(formulaWords).includes(name));
    const integrated = hasFormulas(query) ? named : selected;
    if (integrated.some(({ unit = '' }) => POWER_OR_FLOW.test(unit)) && !latest.current.query.per) {
      latest.current.edit({ per: '1h' });
    }
  };

  return (fields) => {
    const { query: before, edit } = latest.current;
    const after = withDefaults(edited(before, fields));
    const begins = (name: Aggregate) => usesAggregate(after, [name]) && !usesAggregate(before, [name]);
    edit(fields);

    // If a look-up fails, the query fails too, and says why.
    if (('series' in fields || 'columns' in fields) && feedsPanel(after) && !inRule) {
      followTypes(before, after).catch(() => undefined);
    }
    if (INTEGRALS.some(begins) && !after.per && isComplete(after)) {
      followUnits(after).catch(() => undefined);
    }
  };
}
