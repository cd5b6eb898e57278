import { t } from '@grafana/i18n';

import type { Model } from '../model';
import { functionHelp, KEYWORDS } from './vocabulary';

/** The words of one model's SQL on one server. Each function has a line of help. */
export interface Vocabulary {
  keywords: string[];
  functions: Record<string, string>;
}

/** What the table model has gained, by release. */
const tableAdditions = (): Record<string, Partial<Vocabulary>> => ({
  '2.0.4': {
    keywords: ['ASOF JOIN'],
    functions: {
      TUMBLE: t('releases.from-tumble-data', 'FROM TUMBLE(DATA => t, SIZE => 1h): windows that do not overlap'),
      HOP: t('releases.from-hop-data', 'FROM HOP(DATA => t, SIZE => 1h, SLIDE => 10m): sliding windows'),
      SESSION: t(
        'releases.from-session-data',
        'FROM SESSION(DATA => t PARTITION BY id ORDER BY time, GAP => 5m): windows that end at a gap'
      ),
      CUMULATE: t('releases.from-cumulate-data', 'FROM CUMULATE(DATA => t, SIZE => 1d, STEP => 1h): growing windows'),
      approx_count_distinct: t('releases.about-how-many', 'About how many different values there are'),
    },
  },
  '2.0.5': {
    keywords: ['LEFT JOIN', 'RIGHT JOIN', 'OVER', 'PARTITION BY', 'WINDOW', 'ROWS BETWEEN', 'MATCH_RECOGNIZE'],
    functions: {
      lag: t('releases.lag-x-over', 'lag(x) OVER (…): the value of the row before'),
      lead: t('releases.lead-x-over', 'lead(x) OVER (…): the value of the row after'),
      row_number: t('releases.row-number-over', 'row_number() OVER (…): the row’s place'),
      rank: t('releases.rank-over-row', 'rank() OVER (…): the row’s place, the same for ties'),
      approx_most_frequent: t(
        'releases.approx-most-frequent',
        'approx_most_frequent(x, k, capacity): about the k most frequent values'
      ),
    },
  },
  '2.0.6': { functions: { extract: 'extract(HOUR FROM time)' } },
  '2.0.10': {
    keywords: ['WITH', 'UNION', 'UNION ALL', 'INTERSECT', 'EXCEPT'],
    functions: { approx_percentile: 'approx_percentile(x, 0.95)', if: 'if(condition, then, else)' },
  },
});

/** The words of the tree model that early releases lack, by the release that has them. */
const TREE_ARRIVALS: Record<string, string[]> = {
  '1.0.0': ['HAVING', 'TAGS', 'BETWEEN', 'SHOW DATABASES', 'M4', 'change_points'],
  '1.1.0': ['VARIATION', 'CONDITION', 'SESSION', 'diff'],
  '1.2.0': [
    'CASE',
    'WHEN',
    'THEN',
    'ELSE',
    'END',
    'CONTAINS',
    'mode',
    'time_duration',
    'round',
    'replace',
    'substring',
  ],
  '1.3.1': ['stddev', 'stddev_pop', 'variance', 'var_pop'],
  '1.3.2': ['max_by', 'min_by'],
};

/** A version that cannot be read counts as the newest. */
function isAtLeast(version: string | undefined, release: string): boolean {
  const numbers = /\d+\.\d+\.\d+/.exec(version ?? '')?.[0];
  return !numbers || numbers.localeCompare(release, 'en', { numeric: true }) >= 0;
}

/** The words that a server's release has. Without a version, those of every release. */
export function vocabularyOf(model: Model, version?: string): Vocabulary {
  if (model === 'table') {
    const added = Object.entries(tableAdditions()).flatMap(([release, words]) =>
      isAtLeast(version, release) ? words : []
    );
    return {
      keywords: [...KEYWORDS.table, ...added.flatMap(({ keywords }) => keywords ?? [])],
      functions: added.reduce(
        (all: Vocabulary['functions'], { functions }) => ({ ...all, ...functions }),
        functionHelp().table
      ),
    };
  }
  const lacking = Object.entries(TREE_ARRIVALS).flatMap(([release, words]) =>
    isAtLeast(version, release) ? [] : words
  );
  return {
    keywords: KEYWORDS.tree.filter((word) => !lacking.includes(word)),
    functions: Object.fromEntries(Object.entries(functionHelp().tree).filter(([name]) => !lacking.includes(name))),
  };
}

/** Every single word of a model's keywords, in upper case. */
export function keywordWords(model: Model): string[] {
  return [...new Set(vocabularyOf(model).keywords.flatMap((phrase) => phrase.split(' ')))];
}
