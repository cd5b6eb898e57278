import { t } from '@grafana/i18n';
import { compact } from 'lodash';

import {
  binsOf,
  splitsOf,
  type FilledQuery,
  findsEpisodes,
  hasRows,
  hasTop,
  rankedFormulas,
  usualRankKey,
} from '../../../model';
import { nameIn } from '../builder/calculate/formulaText';
import { feedsPanel } from '../edit';
import { binsText } from '../labels';
import { bucketClauses } from './buckets';
import { combineText, ownerText, sourceOf } from './source';
import { aggregatesText, perText, valuesText } from './values';
import { aggregateText, lengthText, listText, testsText } from './words';

// Chinese sets a Latin name or a number off by spaces, but not a word of its own, and a phrase may be given either.
const SPACE_IN_CHINESE = /(?<=\p{Script=Han}) (?=\p{Script=Han})/gu;

function filterClauses({ model, signalTag, filters, expr }: FilledQuery) {
  const tests = testsText(filters);
  const condition = String(expr ?? '').trim();
  return [
    model === 'table' &&
      signalTag &&
      t('sentence.signal-tag', 'with a signal for each value of {{signalTag}}', { signalTag }),
    tests && t('sentence.where', 'where {{tests}}', { tests }),
    condition && t('sentence.rows-with', 'from rows with {{condition}}', { condition }),
  ];
}

function splitText(split: string): string {
  const bins = binsOf(split);
  return bins
    ? binsText(nameIn(bins.code), bins.width)
    : t('sentence.value-of', 'the value of {{signal}}', { signal: split });
}

function stateClauses(query: FilledQuery) {
  const { read, mergeWithin, minDuration } = query;
  const tests = testsText(query.while);
  const splits = splitsOf(query).map(splitText);
  const hasEpisodes = findsEpisodes(query);
  return [
    tests &&
      (read === 'latest'
        ? t('sentence.if-at-end', 'if {{tests}} at the end of the range', { tests })
        : t('sentence.while', 'while {{tests}}', { tests })),
    splits.length > 0 && t('sentence.split-by', 'split by {{splits}}', { splits: listText(splits) }),
    hasEpisodes &&
      mergeWithin &&
      t('sentence.merged-within', 'merging episodes within {{length}}', { length: lengthText(mergeWithin) }),
    hasEpisodes &&
      minDuration &&
      t('sentence.at-least', 'without episodes shorter than {{length}}', { length: lengthText(minDuration) }),
  ];
}

function topText({ top }: FilledQuery, key: string): string {
  const total = String(top?.count ?? '');
  if (top?.order === 'asc') {
    return total
      ? t('sentence.lowest', 'the lowest {{total}} by {{key}}', { total, key })
      : t('sentence.lowest-first', 'sorted by {{key}} from the lowest', { key });
  }
  return total
    ? t('sentence.highest', 'the top {{total}} by {{key}}', { total, key })
    : t('sentence.highest-first', 'sorted by {{key}} from the highest', { key });
}

function rankClauses(query: FilledQuery) {
  const keyText = (key: string) => (rankedFormulas(query).includes(key) ? key : aggregateText(key));
  const tests = testsText(query.having, keyText);
  return [
    tests && t('sentence.having', 'only those whose {{tests}}', { tests }),
    hasTop(query) && topText(query, keyText(query.top?.by || usualRankKey(query))),
  ];
}

/** What a complete builder query means, in the user's language. `unit` is that of its result, where it is known. */
export function sentenceOf(query: FilledQuery, unit?: string): string {
  const { read, timeShift, limit } = query;
  const source = sourceOf(query);
  const ofEpisodes = read === 'episodes' && aggregatesText(query, source);
  const isDownsampled = read === 'auto' && !hasRows(query) && feedsPanel(query);
  const clauses = compact([
    t('sentence.values-for', '{{values}} for {{owner}}', {
      values: valuesText(query, source, unit),
      owner: ownerText(query, source),
    }),
    ...filterClauses(query),
    ...bucketClauses(query),
    ...stateClauses(query),
    ofEpisodes && t('sentence.each-with', 'each with its {{values}}', { values: ofEpisodes }),
    perText(query, unit),
    combineText(query, source),
    ...rankClauses(query),
    isDownsampled && t('sentence.downsampled', 'downsampled if there are too many'),
    (hasRows(query) || read === 'episodes') && limit && t('sentence.limit', 'up to row {{limit}}', { limit }),
    timeShift && t('sentence.earlier', 'read {{length}} earlier', { length: lengthText(timeShift) }),
  ]);
  const sentence = t('sentence.whole', '{{clauses}}.', { clauses: clauses.join(t('sentence.comma', ', ')) });
  return sentence.replace(SPACE_IN_CHINESE, '');
}
