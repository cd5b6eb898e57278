// The form edits choices, and the stored query is worked out from them. So the order of the clicks does not matter.
import { isNil, omit } from 'lodash';

import {
  type FilledQuery,
  hasFormulas,
  type IoTDBQuery,
  isComplete,
  rankedFormulas,
  usualSpelling,
  withDefaults,
} from '../../../model';
import { edited } from '../edit';
import { applies, type Dependent, DEPENDENTS } from './applies';
import { rankKeys } from './calculate/offers';
import { type Facts, preselectedAggregate, preselectedPer } from './preselect';

export interface Choices {
  /**
   * What the user has picked, also where it does not apply at present. If `aggregates`, `per` or `top.by` is absent,
   * the editor preselects it. If it is empty, the query was opened without it, and the backend's default stays.
   */
  picked: IoTDBQuery;
  /** Fields that the query was opened with, though they do not apply. They stay until Read or Interval changes. */
  strays: Dependent[];
  /** The query was opened with Combine devices on a table that is split by all its tags. */
  keepsAllTags: boolean;
}

/** The choices that give this very query, so that an edit changes no number that it is not about. */
export function choicesOf(stored: IoTDBQuery, inRule?: boolean): Choices {
  const query = withDefaults(stored);
  const leftOut = (field: Dependent) =>
    isComplete(query) && applies(field, query, inRule) && !stored[field]?.toString();
  return {
    picked: {
      ...stored,
      ...(leftOut('aggregates') && query.read === 'aggregate' && { aggregates: [] }),
      ...(leftOut('per') && { per: '' }),
      ...(query.top && { top: { ...query.top, by: query.top.by ?? '' } }),
    },
    strays: DEPENDENTS.filter((field) => !isNil(stored[field]) && !applies(field, query, inRule)),
    keepsAllTags: query.model === 'table' && Boolean(query.combine) && !query.splitBy,
  };
}

const likeliestKey = (query: IoTDBQuery, { types, inRule }: Facts) =>
  rankKeys({ query: withDefaults(query), inRule }, types).at(0)?.value;

/** The query to store: with what the editor preselects, and without what does not apply. */
export function queryOf({ picked, strays, keepsAllTags }: Choices, facts: Facts): IoTDBQuery {
  let query = picked;
  const set = (fields: Partial<IoTDBQuery>) => (query = edited(query, fields));

  if (!picked.aggregates?.length) {
    const preselects = !picked.aggregates && picked.read === 'aggregate';
    set({ aggregates: preselects ? [preselectedAggregate(withDefaults(query), facts)] : undefined });
  }
  if (picked.top && !picked.top.by) {
    const by = picked.top.by ?? likeliestKey(query, facts);
    set({ top: by ? { ...picked.top, by } : omit(picked.top, 'by') });
  }
  set({ per: (picked.per ?? preselectedPer(withDefaults(query), facts)) || undefined });
  for (const field of DEPENDENTS) {
    if (!strays.includes(field) && !applies(field, withDefaults(query), facts.inRule)) {
      set({ [field]: undefined });
    }
  }
  // With every tag kept, each device would be combined with itself alone.
  if (query.model === 'table' && query.combine && !query.splitBy && !keepsAllTags) {
    set({ splitBy: [] });
  }
  return query;
}

/** The names of the query's own results, by which Top and Having can judge. */
const resultsOf = (query: FilledQuery): string[] => (hasFormulas(query) ? rankedFormulas(query) : query.aggregates);

/** The choices with Top and Having moved on from a result that was removed or renamed. */
function followResults(before: FilledQuery, choices: Choices, facts: Facts): Choices {
  const after = withDefaults(queryOf(choices, facts));
  const [were, are] = [resultsOf(before), resultsOf(after)];
  const placeOf = (key = '') => were.findIndex((name) => name === key || name === usualSpelling(key));
  const isGone = (key?: string) => placeOf(key) >= 0 && !are.includes(were[placeOf(key)]);
  const renamed = (key?: string) => (hasFormulas(before) && were.length === are.length ? are[placeOf(key)] : undefined);

  const { top, having } = withDefaults(choices.picked);
  const picked = edited(choices.picked, {
    ...(isGone(top?.by) && { top: { ...top, by: renamed(top?.by) } }),
    ...(having?.some(({ key }) => isGone(key)) && {
      having: having.map((line) =>
        isGone(line.key) ? { ...line, key: renamed(line.key) ?? likeliestKey(after, facts) ?? '' } : line
      ),
    }),
  });
  return { ...choices, picked };
}

/** The choices after an edit of the query that the form shows. */
export function choose(choices: Choices, fields: Partial<IoTDBQuery>, facts: Facts): Choices {
  const shown = withDefaults(queryOf(choices, facts));
  // Top comes whole, and a new count is no pick of Rank by.
  const keepsKey = fields.top && shown.top && fields.top.by === shown.top.by;
  const top = keepsKey && { top: { ...fields.top, by: choices.picked.top?.by } };
  const next = {
    picked: edited(choices.picked, { ...fields, ...top }),
    strays: 'read' in fields || 'interval' in fields ? [] : choices.strays,
    keepsAllTags: choices.keepsAllTags && !('combine' in fields),
  };
  return 'read' in fields ? next : followResults(shown, next, facts);
}
