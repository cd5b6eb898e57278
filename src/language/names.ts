const PART = /(?:`(?:``|[^`])*`?|"(?:""|[^"])*"?|\{[^}]*\}?|[^.`"{])*/y;

/** The parts of a dotted name, with their quotes. A dot inside quotes or braces does not split. */
export function splitName(name: string): string[] {
  const parts: string[] = [];
  for (let at = 0; at <= name.length; at = PART.lastIndex + 1) {
    PART.lastIndex = at;
    parts.push(PART.exec(name)?.[0] ?? '');
  }
  return parts;
}

/** The quote with which a part of a name begins, or an empty string. */
export const quoteOf = (part: string) => /^[`"]?/.exec(part)?.[0] ?? '';

/** One part of a name without its quotes. The closing quote may not have been typed yet. */
export function unquote(part: string): string {
  const quote = quoteOf(part);
  if (!quote) {
    return part;
  }
  const body = part.length > 1 && part.endsWith(quote) ? part.slice(1, -1) : part.slice(1);
  return body.split(quote + quote).join(quote);
}

/** The last node of a path, quoted as it is in the path. */
export function lastPart(path: string): string {
  return splitName(path).pop() ?? '';
}

const RESERVED = new Set(
  `alter and as between by case cast constraint create cross cube current_catalog current_database current_date
  current_path current_role current_schema current_time current_timestamp current_user deallocate delete describe
  distinct drop else end escape except execute exists extract false fill for from full group grouping having in inner
  insert intersect into is join left like listagg localtime localtimestamp natural normalize not null on or order outer
  prepare recursive right rollup select skip table then trim true uescape union unnest using values when where
  with`.split(/\s+/)
);

/** A table-model name, in quotes only where it needs them. */
export function quoteName(name: string): string {
  return /^[a-z_][a-z\d_]*$/.test(name) && !RESERVED.has(name) ? name : `"${name.replace(/"/g, '""')}"`;
}
