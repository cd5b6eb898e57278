import { type Model, plainText } from '../model';
import { splitName } from './names';
import { type Token, tokenize } from './tokens';
import { keywordWords } from './releases';

/** A path or table that a statement reads from. */
export interface SourceName {
  name: string;
  alias?: string;
}

/** What surrounds the cursor. */
export interface Place {
  /** `variable` follows a `$`; `source` is where a path or table belongs; `none` is in a comment or a string. */
  expects: 'none' | 'variable' | 'source' | 'expression' | 'keyword';
  inString: boolean;
  /** The finished parts of the dotted name at the cursor. */
  qualifier: string[];
  /** The part being typed, up to the cursor. */
  typed: string;
  /** The same part after the cursor, with its closing quote. */
  rest: string;
  sources: SourceName[];
}

const BEFORE_SOURCE = /^(from|join|describe|timeseries|devices|paths|nodes)$/i;
const AFTER_SOURCES = /^(select|where|group|having|order|limit|offset|slimit|fill|align|on|using)$/i;

/** The quote of the name in which a text ends, if it is still open. */
function openQuote(text: string, model: Model): string | undefined {
  const quote = model === 'tree' ? '`' : '"';
  const last = tokenize(text, model).at(-1);
  return last?.kind === 'name' && isOdd(last.text, quote) ? quote : undefined;
}

const isOdd = (text: string, quote: string) => text.split(quote).length % 2 === 0;

export function placeAt(written: string, offset: number, model: Model): Place {
  const [front, back] = [written.slice(0, offset), written.slice(offset)];
  const quote = openQuote(front, model);
  const isClosed = quote && isOdd(back, quote);
  // A quote that is not closed yet would take in the rest of the statement, with its FROM.
  const sql = quote && !isClosed ? front + quote + back : written;
  const all = tokenize(sql, model).map((token) =>
    token.kind === 'mark' ? { ...token, text: plainText(token.text) } : token
  );
  const rest = isClosed ? back.slice(0, back.indexOf(quote) + 1) : (/^[\p{L}\p{N}_]*/u.exec(back)?.[0] ?? '');
  const current = all.find((token) => token.kind !== 'mark' && token.start < offset && offset <= token.end);
  const tokens = all.filter((token) => token.kind !== 'comment');
  const head = current ? sql.slice(current.start, offset) : '';
  const place: Place = {
    expects: 'none',
    inString: false,
    qualifier: [],
    typed: '',
    rest,
    sources: sourcesOf(tokens, model),
  };
  if (current?.kind === 'comment') {
    return place;
  }
  const variable = /\$\{?\w*$/.exec(head);
  if (variable) {
    return { ...place, expects: 'variable', inString: current?.kind === 'string', typed: variable[0] };
  }
  if (current?.kind === 'string') {
    return place;
  }
  const qualifier = splitName(head);
  const typed = qualifier.pop() ?? '';
  const before = tokens.filter((token) => token.end <= (current?.start ?? offset));
  return { ...place, qualifier, typed, expects: expectation(before) };
}

function expectation(before: Token[]): Place['expects'] {
  const clause = before.filter(({ text }) => BEFORE_SOURCE.test(text) || AFTER_SOURCES.test(text)).pop();
  const previous = before[before.length - 1];
  if (!clause || !previous) {
    return 'keyword';
  }
  if (BEFORE_SOURCE.test(clause.text)) {
    return previous === clause || previous.text === ',' ? 'source' : 'keyword';
  }
  return 'expression';
}

function sourcesOf(tokens: Token[], model: Model): SourceName[] {
  const keywords = new Set([...keywordWords(model), 'CROSS', 'OUTER']);
  const isName = (token?: Token) => token?.kind === 'name' && !keywords.has(token.text.toUpperCase());
  const sources: SourceName[] = [];
  let inFrom = false;
  tokens.forEach((token, i) => {
    const previous = tokens[i - 1]?.text ?? '';
    const opens = /^(from|join)$/i.test(previous);
    inFrom = (inFrom || opens) && !AFTER_SOURCES.test(token.text);
    // A table function takes its table as DATA => name.
    const isArgument = previous === '>' && /^data$/i.test(tokens[i - 3]?.text ?? '');
    const isCall = tokens[i + 1]?.text === '(';
    if (inFrom && isName(token) && !isCall && (opens || isArgument || previous === ',')) {
      const alias = tokens[/^as$/i.test(tokens[i + 1]?.text ?? '') ? i + 2 : i + 1];
      sources.push({ name: token.text, alias: isName(alias) ? alias?.text : undefined });
    }
  });
  return sources;
}
