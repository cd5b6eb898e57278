import { t } from '@grafana/i18n';

import type { Api, TreeNode } from '../api';
import type { Model } from '../model';
import { lastPart, quoteName, quoteOf, splitName, unquote } from './names';
import { type Place, placeAt, type SourceName } from './place';
import { vocabularyOf } from './releases';
import { macroHelp } from './vocabulary';

const ROOT = 'root';
const TIME = 'time';

export type SuggestionKind = 'series' | 'column' | 'node' | 'table' | 'variable' | 'macro' | 'function' | 'keyword';

export interface Suggestion {
  kind: SuggestionKind;
  /** What is shown and inserted. */
  text: string;
  detail?: string;
}

export interface Suggestions {
  items: Suggestion[];
  /** The text before the cursor that a suggestion replaces. */
  typed: string;
  /** The text after the cursor that it replaces too. */
  rest: string;
  /** The server has more names, so the list must be asked for again as typing goes on. */
  partial: boolean;
}

/** Where an editor's suggestions come from. */
export interface Scope {
  api: Pick<Api, 'children' | 'databases' | 'tables' | 'columns'>;
  model: Model;
  database?: string;
  /** The names of the dashboard's variables. */
  variables: string[];
  /** The server's version, once it is known. */
  version?: string;
}

type Names = Omit<Suggestions, 'typed' | 'rest'>;

const NO_NAMES: Names = { items: [], partial: false };

/** What may be typed at an offset of a statement. */
export async function suggest(sql: string, offset: number, scope: Scope): Promise<Suggestions> {
  const place = placeAt(sql, offset, scope.model);
  const asked = place.expects !== 'none' && place.expects !== 'variable';
  const names = asked ? await (scope.model === 'tree' ? treeNames : tableNames)(place, scope) : NO_NAMES;
  return {
    typed: place.typed,
    rest: place.typed && place.rest,
    partial: names.partial,
    items: [...names.items, ...words(place, scope)],
  };
}

function words({ expects, qualifier, inString, typed }: Place, { model, variables, version }: Scope): Suggestion[] {
  const described = (kind: SuggestionKind, help: Record<string, string>) =>
    Object.entries(help).map(([text, detail]): Suggestion => ({ kind, text, detail }));
  const vocabulary = vocabularyOf(model, version);
  const keywords = vocabulary.keywords.map((text): Suggestion => ({ kind: 'keyword', text }));
  const macros = described('macro', macroHelp()[model]);
  const braced = typed.startsWith('${');
  const named = variables.map((name): Suggestion => {
    return {
      kind: 'variable',
      text: braced ? `\${${name}}` : `$${name}`,
      detail: t('suggest.dashboard-variable', 'Dashboard variable'),
    };
  });
  if (expects === 'variable') {
    return [...named, ...macros.filter(({ text }) => !inString || /^\$__(interval|from|to)/.test(text))];
  }
  if (expects === 'none' || quoteOf(typed)) {
    return [];
  }
  if (expects === 'source' && qualifier.length === 0) {
    const ofTables = described('function', vocabulary.functions).filter(({ detail }) => detail?.startsWith('FROM '));
    return [...named, ...ofTables];
  }
  if (qualifier.length > 0) {
    return named;
  }
  const time: Suggestion[] =
    model === 'tree' ? [{ kind: 'keyword', text: TIME, detail: t('suggest.time-point', 'The time of a point') }] : [];
  return expects === 'keyword'
    ? keywords
    : [...time, ...named, ...macros, ...described('function', vocabulary.functions), ...keywords];
}

async function treeNames({ expects, qualifier, typed, sources }: Place, { api }: Scope): Promise<Names> {
  const absolute = qualifier[0]?.toLowerCase() === 'root';
  if (expects === 'source' && qualifier.length === 0) {
    return { items: [{ kind: 'node', text: ROOT }], partial: false };
  }
  const prefixes = absolute || expects !== 'expression' ? [[]] : sources.map(({ name }) => [name]);
  const parents = prefixes.map((prefix) => [...prefix, ...qualifier].join('.')).filter(Boolean);
  return gather(
    parents.map(async (path) => {
      const page = await api.children({ path, contains: unquote(typed) });
      return { items: page.items.map(nodeSuggestion), partial: page.partial || typed !== '' };
    })
  );
}

function nodeSuggestion({ kind, sql, type, unit, alias }: TreeNode): Suggestion {
  const detail = [type ?? kind, unit, alias].filter(Boolean).join(' · ');
  return { kind: kind === 'series' ? 'series' : 'node', text: lastPart(sql), detail };
}

function tableNames({ expects, qualifier: [qualifier], sources }: Place, { api, database }: Scope): Promise<Names> {
  const listed = async (kind: SuggestionKind, detail: string, page: Promise<{ items: string[] }>): Promise<Names> => {
    return { items: (await page).items.map((name) => ({ kind, text: quoteName(name), detail })), partial: false };
  };
  if (expects === 'source') {
    const tables = listed(
      'table',
      t('suggest.table', 'table'),
      api.tables({ database: qualifier ? unquote(qualifier) : database })
    );
    return gather(qualifier ? [tables] : [tables, listed('node', t('suggest.database', 'database'), api.databases())]);
  }
  const isMeant = ({ name, alias }: SourceName) =>
    !qualifier || unquote(alias ?? lastPart(name)).toLowerCase() === unquote(qualifier).toLowerCase();
  return gather(
    (expects === 'expression' ? sources.filter(isMeant) : []).map(async ({ name }) => {
      const [table = '', owner = database] = splitName(name).map(unquote).reverse();
      const { items } = await api.columns({ database: owner, table });
      const columns = items.map(({ name, type, category, comment }): Suggestion => {
        return { kind: 'column', text: quoteName(name), detail: [type, category, comment].filter(Boolean).join(' · ') };
      });
      return { items: columns, partial: false };
    })
  );
}

/** A look-up that fails adds nothing: the name is half typed more often than not, and running the query says why. */
async function gather(lookups: Array<Promise<Names>>): Promise<Names> {
  const lists = await Promise.all(lookups.map((lookup) => lookup.catch(() => NO_NAMES)));
  const distinct = new Map(lists.flatMap(({ items }) => items).map((item) => [item.text, item]));
  return { items: [...distinct.values()], partial: lists.some(({ partial }) => partial) };
}
