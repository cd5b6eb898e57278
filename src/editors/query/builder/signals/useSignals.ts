import type { TimeRange } from '@grafana/data';
import { t } from '@grafana/i18n';
import { uniqBy } from 'lodash';

import type { Api, Page } from '../../../../api';
import { useAsync } from '../../../../components';
import { type FilledQuery, isComplete, readsAggregates } from '../../../../model';
import type { FilterChoices } from '../FilterLine';
import { isNumber } from '../offers';
import type { OwnSignals, Signal } from './signal';
import { ownInTable, relatedInTable } from './table';
import { ownInTree, relatedInTree } from './tree';

/** Every signal that a query can name, selected or not. */
export interface Signals extends FilterChoices, Omit<OwnSignals, 'signals'> {
  /** The devices' own, and then those of their partners, and their constants. */
  keys: Signal[];
}

/** How long before the range to look for the values that a text signal has had. */
const HISTORY_MS = 90 * 24 * 3600 * 1000;

const patternsOf = ({ series = [] }: FilledQuery) => series.map(String);

/** Asks the server for the devices' own signals. */
export function loadSignals(api: Api, query: FilledQuery): Promise<OwnSignals> {
  return query.model === 'table' ? ownInTable(api, query) : ownInTree(api, patternsOf(query));
}

export function useSignals(api: Api, query: FilledQuery, range?: TimeRange): Signals {
  const { model, series, database, table = '', signalTag } = query;
  const source = model === 'tree' ? series : [database, table, query.columns, signalTag];
  const input = isComplete(query) && [model, source, api.variablesIn(String(source))];
  const namesSignals = readsAggregates(query) || query.while || query.byValue || query.formulas;
  const own = useAsync((namesSignals || query.read !== 'auto' || query.per) && input, () => loadSignals(api, query));
  const { signals = [], selected = [], paths = [] } = own.value ?? {};
  const related = useAsync(namesSignals && own.value && !own.loading && input, () =>
    model === 'tree' ? relatedInTree(api, patternsOf(query), paths) : relatedInTable(api, query)
  );
  const others = related.value?.items ?? [];
  const keys = uniqBy([...others.filter(({ leads }) => leads), ...signals, ...others], 'name');

  const values = async (key: string, contains: string): Promise<Page<string>> => {
    const { type, texts } = keys.find(({ name }) => name === key) ?? {};
    if (!texts || type === 'BOOLEAN' || isNumber(type)) {
      return { items: type === 'BOOLEAN' ? ['true', 'false'] : [], partial: false };
    }
    const to = range?.to.valueOf() ?? Date.now();
    return texts({ contains, from: (range?.from.valueOf() ?? to) - HISTORY_MS, to });
  };
  const cutShort = t('signals.only-some', 'Only some signals of other devices are listed. You can type any other.');
  const note = related.error ?? (related.value?.partial ? cutShort : undefined);
  return { keys, values, note, textAsNumber: true, selected, paths };
}
