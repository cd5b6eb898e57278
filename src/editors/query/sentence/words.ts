// The small parts of a sentence: lists, lengths, conditions and the names of aggregates.
import { t } from '@grafana/i18n';
import { lowerFirst } from 'lodash';

import { language } from '../../../locales';
import { type Condition, conditionTexts, PERCENTILE, simpleLength, usualSpelling, valuesOf } from '../../../model';
import { aggregateOptions, operatorOptions } from '../labels';

const MOST_LISTED = 4;

const commas = (items: string[]) => items.join(t('sentence.list-comma', ', '));

function shortened(items: string[]): string[] {
  const shown = MOST_LISTED - 1;
  return items.length > MOST_LISTED
    ? [...items.slice(0, shown), t('sentence.more', '{{total}} more', { total: items.length - shown })]
    : items;
}

export function listText(all: string[]): string {
  const items = shortened(all);
  return items.length > 1
    ? t('sentence.and', '{{first}} and {{last}}', { first: commas(items.slice(0, -1)), last: items.at(-1) })
    : (items[0] ?? '');
}

/** A length in words. A variable, or a length of several units, stays as it is. After "per", the number 1 is left out. */
export function lengthText(text: string, { afterPer = false } = {}): string {
  const length = simpleLength(text);
  if (!length) {
    return text;
  }
  const format = { style: 'unit', unit: length.unit, unitDisplay: 'long', maximumFractionDigits: 20 } as const;
  const words = length.count.toLocaleString(language(), format);
  return afterPer && length.count === 1 ? words.replace(/^1\s*/, '') : words.replace(/(?<=\d)(?=\p{L})/u, ' ');
}

/** An aggregate's name in the middle of a sentence. A formula's name or a variable stays as it is. */
export function aggregateText(stored: string): string {
  const name: string = usualSpelling(stored);
  if (name === 'avg') {
    return t('sentence.point-average', 'point average');
  }
  if (name === 'first') {
    return t('sentence.first-value', 'first value');
  }
  if (name === 'last') {
    return t('sentence.last-value', 'last value');
  }
  if (PERCENTILE.test(name)) {
    return t('sentence.percentile', 'percentile {{percent}}', { percent: name.slice(1) });
  }
  const label = aggregateOptions().find(({ value }) => value === name)?.label;
  return label ? lowerFirst(label) : name;
}

/** Conditions that must all be true, or an empty string if none is filled in. */
export function testsText(lines: Condition[] = [], keyText = (key: string) => key): string {
  const tests = conditionTexts(lines, (filter) => {
    const operator = filter.operator ?? '=';
    const label = operatorOptions().find(({ value }) => value === operator)?.label ?? operator;
    return `${keyText(filter.key)} ${label} ${commas(shortened(valuesOf(filter).map((value) => value || '""')))}`;
  });
  return tests.join(t('sentence.and-also', ' and '));
}
