import { useState } from 'react';

import type { Api } from '../../api';
import { countText } from '../paths/countText';
import { useAnswer } from '../useAnswer';
import { endRows, patternRow, type Row, seriesRow } from './rows';
import type { RowSource } from './useTree';

const PAGE = 100;
const TYPING_PAUSE = 250;

/** A full path with a wildcard, a list or a variable in it. Any other text is words to look for. */
export function isPattern(text: string): boolean {
  return /^root\..*[*{$]/i.test(text) && !text.endsWith('.');
}

/** The series that a text finds, as a flat list. */
export function useSearch(api: Api, text: string): RowSource {
  const [more, setMore] = useState({ text, limit: PAGE, attempt: 0 });
  const limit = more.text === text ? more.limit : PAGE;
  const pattern = isPattern(text);
  // The server lists series in no set order, so a longer list is asked for whole and not by offset.
  const found = useAnswer(
    text && [text, limit, more.attempt],
    () => (pattern ? api.series({ patterns: [text], limit }) : api.search({ text, limit })),
    TYPING_PAUSE
  );
  const match = useAnswer(pattern && text, () => api.match({ patterns: [text] }), TYPING_PAUSE);

  const { items: nodes = [], partial = false } = found.value ?? {};
  const rows: Row[] = nodes.map((node) => seriesRow(node, node.path, 1));
  if (match.value && !match.loading) {
    rows.unshift(patternRow(text, `Use the pattern ${text} (${countText(match.value).toLowerCase()})`, 1));
  }
  if (partial && nodes.length < limit && !found.loading) {
    const label = 'This server cannot search, and only part of its series was looked through. Type a pattern instead.';
    rows.push({ id: 'end', role: 'note', path: '', label, level: 1 });
  } else {
    const listing = { nodes, loading: found.loading, error: found.error, next: partial ? limit : undefined };
    rows.push(...endRows(listing, '', 1, 'No series match.'));
  }
  return {
    rows,
    expand: ({ failed }) => setMore({ text, limit: failed ? limit : limit * 2, attempt: more.attempt + 1 }),
  };
}
