import type { DataType } from '../../../api';
import { type Aggregate, type FilledQuery, hasFormulas, INTEGRALS, usesAggregate } from '../../../model';
import { formulaWords } from './calculate/formulaText';
import { aggregatesFor } from './offers';
import type { Signal } from './signals/signal';

/** What the preselected values depend on, beside the query. A list is empty while it is not known. */
export interface Facts {
  /** The types of the chosen series or fields. */
  types: DataType[];
  /** Every signal of their devices. */
  signals: Signal[];
  selected: Signal[];
  inRule?: boolean;
}

const INTEGRAL_CALL = new RegExp(String.raw`(${INTEGRALS.join('|')})\s*\([^)]*`, 'gi');

/** Units that name their own time, as people write them and as Grafana calls them. */
const UNITS_PER = {
  '1s': /(\/s(ec)?|ps|^flowc[mf]s|^velocityms|^Hz|^hertz)$/,
  '1m': /(\/min|[rlg]pm|^flowcfm)$/,
  '1d': /\/d(ay)?$/,
};

/** The time-weighted average is right both for polled signals and for those that report on change. */
export function preselectedAggregate(query: FilledQuery, { types }: Facts): Aggregate {
  return aggregatesFor(types, query).includes('timeAvg') ? 'timeAvg' : 'last';
}

/** An integral is in hours, as kW to kWh needs, unless the unit of what it integrates names another time. */
export function preselectedPer(query: FilledQuery, { signals, selected }: Facts): string | undefined {
  if (!usesAggregate(query, INTEGRALS)) {
    return undefined;
  }
  const calls = (query.formulas ?? []).flatMap(({ expression }) => String(expression).match(INTEGRAL_CALL) ?? []);
  const named = signals.filter(({ name }) => calls.flatMap(formulaWords).includes(name));
  const units = (hasFormulas(query) ? named : selected).map(({ unit = '' }) => unit);
  const shared = Object.entries(UNITS_PER).find(([, pattern]) => units.every((unit) => pattern.test(unit)));
  return units.length > 0 && shared ? shared[0] : '1h';
}
