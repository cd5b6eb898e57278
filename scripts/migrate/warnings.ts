// What a person should look at after the move.
import { field, walk, type Node } from './document';
import { officialId } from './references';

// Epoch times from 2001 to 2033 in ms, µs or ns, and dates.
const moment = /(?<![\w.])(1\d{12}(\d{3}){0,2}(?![\w.])|\d{4}[-/]\d\d[-/]\d\d([T ]\d\d:\d\d(:[\d.]+)?)?)/g;
const aboutTime = /time|group\s+by|window|date_bin/i;
const nestedReference = new RegExp(`\\b(type|pluginId|group|query)["']?\\s*:\\s*["']?${officialId}`);

/** The fields of an official query that hold SQL. Those of its other shapes linger, unused. */
function sqlFields(query: Node): string[] {
  const shape = field(query, 'sqlType')?.text || (field(query, 'prefixPath') && 'SQL: Full Customized');
  switch (shape) {
    case 'SQL: Full Customized':
      return ['expression', 'condition', 'control'];
    case 'SQL: Drop-down List':
      return ['condition'];
    case 'SQL: Table Model':
      return ['sql'];
    default:
      return [];
  }
}

function describe(query: Node): string {
  let titled = query.owner;
  while (titled && !field(titled, 'title')?.text) {
    titled = titled.owner;
  }
  const refId = field(query, 'refId')?.text;
  return [refId ? `Query ${refId}` : 'A query', titled && `of ${JSON.stringify(field(titled, 'title')?.text)}`]
    .filter(Boolean)
    .join(' ');
}

function frozenRange(query: Node): string | undefined {
  const parts = [...walk(sqlFields(query).flatMap((key) => field(query, key) ?? []))];
  const moments = parts.flatMap(({ text = '' }) => (aboutTime.test(text) && text.match(moment)) || []);
  return moments.length > 0
    ? `${describe(query)} holds fixed times (${[...new Set(moments)].join(', ')}). ` +
        'If it should follow the time picker, write $__from and $__to in their place.'
    : undefined;
}

function restAddressOnly(source: Node): string | undefined {
  const settings = field(source, 'jsonData');
  const url = field(settings, 'url')?.text || field(source, 'url')?.text;
  const rpc = field(settings, 'rpcAddress')?.text || field(settings, 'address')?.text;
  return field(source, 'type')?.text === officialId && url && !rpc
    ? 'This data source has only the URL of the REST service, so the plugin will use port 6667 of that host. ' +
        'If the RPC port is elsewhere, add `address` to its jsonData.'
    : undefined;
}

function documentInString({ text, children }: Node): string | undefined {
  return text && children.length === 0 && nestedReference.test(text)
    ? `A document inside this string names ${officialId}. It was left as it is: change it by hand.`
    : undefined;
}

export function warningsAbout(node: Node): string[] {
  return [frozenRange(node), restAddressOnly(node), documentInString(node)].filter((text) => text !== undefined);
}
