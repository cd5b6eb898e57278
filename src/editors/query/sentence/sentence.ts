import { t } from '@grafana/i18n';
import { compact } from 'lodash';

import { type FilledQuery, findsEpisodes, hasRows, hasTop, rankedFormulas, usualRankKey } from '../../../model';
import { feedsPanel } from '../edit';
import { bucketClauses } from './buckets';
import { combineText, ownerText, sourceOf } from './source';
import { aggregatesText, perText, valuesText } from './values';
import { aggregateText, lengthText, testsText } from './words';

// Chinese sets a Latin name or a number off by spaces, but not a word of its own, and a phrase may be given either.
const SPACE_IN_CHINESE = /(?<=\p{Script=Han}) (?=\p{Script=Han})/gu;

function filterClauses({ filters, expr }: FilledQuery) {
  const tests = testsText(filters);
  const condition = String(expr ?? '').trim();
  return [
    tests && t('sentence.where', 'where {{tests}}', { tests }),
    condition && t('sentence.rows-with', 'from rows with {{condition}}', { condition }),
  ];
}

function stateClauses(query: FilledQuery) {
  const { read, byValue, mergeWithin, minDuration } = query;
  const tests = testsText(query.while);
  const hasEpisodes = findsEpisodes(query);
  return [
    tests &&
      (read === 'latest'
        ? t('sentence.if-at-end', 'if {{tests}} at the end of the range', { tests })
        : t('sentence.while', 'while {{tests}}', { tests })),
    byValue && t('sentence.by-value', 'split by the value of {{signal}}', { signal: byValue }),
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
