import { useState } from 'react';

import { t } from '@grafana/i18n';
import { uniqBy } from 'lodash';

import type { Api } from '../../api';
import { plainPath } from '../../model';
import { countText } from '../paths/countText';
import { useAsync } from '../useAsync';
import { endRows, patternRow, type Row, seriesRow } from './rows';
import type { RowSource } from './useTree';

const PAGE = 100;
const TYPING_PAUSE = 250;

/** A full path with a wildcard, a list or a variable in it. Any other text is words to look for. */
export function isPattern(text: string): boolean {
  return /^root\..*[*{$]/i.test(text) && !text.endsWith('.');
}

/** The series that a text finds, as a flat list. */
export function useSearch(api: Api, typed: string): RowSource {
  const pattern = isPattern(plainPath(typed));
  const text = pattern ? plainPath(typed) : typed;
  const [more, setMore] = useState({ text, limit: PAGE, attempt: 0 });
  const limit = more.text === text ? more.limit : PAGE;
  // The server lists series in no set order, so a longer list is asked for whole and not by offset.
  const found = useAsync(
    text && [text, limit, more.attempt],
    async () => ({
      text,
      ...(await (pattern ? api.series({ patterns: [text], limit }) : api.search({ text, limit }))),
    }),
    TYPING_PAUSE
  );
  const match = useAsync(pattern && text, () => api.match({ patterns: [text] }), TYPING_PAUSE);

  // The server searches only paths. Aliases and descriptions take a pass over all series, so they are added later.
  const described = useAsync(!pattern && found.value && !found.loading && !found.value.partial && [text, limit], () =>
    api.search({ text, limit, thorough: true })
  );
  const extra = described.loading ? undefined : described.value;
  // The series of an earlier text are not shown, since a quick Enter would tick one of them.
  const page = found.value?.text === text ? found.value : undefined;
  const nodes = uniqBy([...(page?.items ?? []), ...(extra?.items ?? [])], 'path');
  const partial = Boolean(page?.partial || extra?.partial);
  const rows: Row[] = nodes.map((node) => seriesRow(node, node.path, 1));
  if (match.value && !match.loading) {
    rows.unshift(
      patternRow(
        text,
        t('search.use-pattern', 'Use the pattern {{text}} ({{match}})', {
          text,
          match: countText(match.value).toLowerCase(),
        }),
        1
      )
    );
  }
  if (partial && nodes.length < limit && !found.loading) {
    const label = t(
      'search.only-part-server',
      'Only part of the server’s series was looked through. Type a pattern to find others.'
    );
    rows.push({ id: 'end', role: 'note', path: '', label, level: 1 });
  } else {
    const listing = {
      nodes,
      loading: found.loading || described.loading,
      error: found.error,
      next: partial ? limit : undefined,
    };
    rows.push(...endRows(listing, '', 1, t('search.no-series-match', 'No series match.')));
  }
  return {
    rows,
    expand: ({ failed }) => setMore({ text, limit: failed ? limit : limit * 2, attempt: more.attempt + 1 }),
  };
}
