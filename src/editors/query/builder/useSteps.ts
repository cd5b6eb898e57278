import type { DataType } from '../../../api';
import { useLatestRef } from '../../../components';
import { type FilledQuery, hasRows, isComplete, withDefaults } from '../../../model';
import { type Edit, edited, feedsPanel, type PartProps } from '../edit';
import { loadSignals } from './signals/useSignals';

const isState = (type?: DataType) => type === 'BOOLEAN' || type === 'TEXT' || type === 'STRING';

/**
 * An `Edit` that also turns Steps on for series of states, and off for others. It acts only when the series
 * change their kind, so Steps that the user has turned off stays off.
 */
export function useSteps(part: PartProps): Edit {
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
    if (unchanged && were !== are && !hasRows(query)) {
      edit({ steps: are || undefined });
    }
  };

  return (fields) => {
    const { query: before, edit } = latest.current;
    const after = withDefaults(edited(before, fields));
    edit(fields);

    // If a look-up fails, the query fails too, and says why.
    if (('series' in fields || 'columns' in fields) && feedsPanel(after) && !inRule) {
      followTypes(before, after).catch(() => undefined);
    }
  };
}
