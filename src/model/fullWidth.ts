// A Chinese input method types full-width characters by default.

// These keys give marks that Unicode does not count as forms of the plain ones.
const MARKS: Record<string, string> = { '。': '.', '、': ',', '【': '[', '】': ']' };

/** A number, an address or a length with plain characters. Not for a series' name, which may hold the others. */
export function plainText(text: string): string {
  return text.normalize('NFKC').replace(/[。、【】]/g, (mark) => MARKS[mark]);
}

/** A path with plain marks outside of quotes. `。` can be part of a name, so it is a dot only where there is no other. */
export function plainPath(path: string): string {
  const hasDot = path.includes('.');
  return path.replace(/`[^`]*`?|"[^"]*"?|[。．＊，｛｝＄]/g, (found) =>
    found.length > 1 || (found === '。' && hasDot) ? found : plainText(found)
  );
}
