import type { Monaco, monacoTypes } from '@grafana/ui';

import { type Model, MODELS } from '../model';
import { CONFIGURATION, grammar } from './grammar';
import { quoteOf, unquote } from './names';
import { type Scope, suggest, type Suggestion, type SuggestionKind } from './suggest';

type TextModel = monacoTypes.editor.ITextModel;

// Monaco keeps providers for each language, not for each editor, and a page has many editors.
const scopes = new WeakMap<TextModel, () => Scope>();

export const languageId = (model: Model) => `native-iotdb-${model}`;

/** Tells completion where one editor's names come from. */
export function attachScope(text: TextModel, scope: () => Scope): void {
  scopes.set(text, scope);
}

/** Teaches Monaco both models' SQL. Calling it again does nothing. */
export function registerLanguages(monaco: Monaco): void {
  for (const model of MODELS) {
    const id = languageId(model);
    if (monaco.languages.getLanguages().some((language) => language.id === id)) {
      continue;
    }
    monaco.languages.register({ id });
    monaco.languages.setMonarchTokensProvider(id, grammar(model));
    monaco.languages.setLanguageConfiguration(id, CONFIGURATION);
    monaco.languages.registerCompletionItemProvider(id, {
      triggerCharacters: ['.', '$', '"', '`'],
      provideCompletionItems: (text, position) => complete(monaco, text, position),
    });
  }
}

async function complete(monaco: Monaco, text: TextModel, position: monacoTypes.Position) {
  const scope = scopes.get(text)?.();
  if (!scope) {
    return { suggestions: [] };
  }
  const { items, typed, rest, partial } = await suggest(text.getValue(), text.getOffsetAt(position), scope);
  const { lineNumber, column } = position;
  const range = new monaco.Range(lineNumber, Math.max(1, column - typed.length), lineNumber, column + rest.length);
  const suggestions = items.map((item, index) => ({
    ...completionOf(monaco, item),
    range,
    // Monaco matches from the first character, and people type a name with or without a quote, whether it needs one or not.
    filterText: quoteOf(typed) + unquote(item.text),
    sortText: String(index).padStart(6, '0'),
  }));
  return { suggestions, incomplete: partial };
}

function completionOf(monaco: Monaco, { kind, text, detail }: Suggestion) {
  const { CompletionItemKind: Kind, CompletionItemInsertTextRule: Rule } = monaco.languages;
  const icons: Record<SuggestionKind, monacoTypes.languages.CompletionItemKind> = {
    series: Kind.Field,
    column: Kind.Field,
    node: Kind.Folder,
    table: Kind.Struct,
    variable: Kind.Variable,
    macro: Kind.Constant,
    function: Kind.Function,
    keyword: Kind.Keyword,
  };
  const call = kind === 'function' && { insertText: `${text}($0)`, insertTextRules: Rule.InsertAsSnippet };
  return { label: { label: text, description: detail }, kind: icons[kind], insertText: text, ...call };
}
