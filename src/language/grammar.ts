import type { monacoTypes } from '@grafana/ui';

import type { Model } from '../model';
import { keywordWords } from './releases';

type Rule = monacoTypes.languages.IMonarchLanguageRule;

// In the tree model `v--1` is arithmetic, so after code on its line a comment opens only before white space.
const MODEL_RULES: Record<Model, Rule[]> = {
  tree: [
    [/^\s*--.*$/, 'comment'],
    [/^\s*\/\*/, 'comment', '@comment'],
    [/--+(\s.*)?$/, 'comment'],
    [/(;\s*)(--.*$)/, ['', 'comment']],
    [/(;\s*)(\/\*)/, [{ token: '' }, { token: 'comment', next: '@comment' }]],
    [/\/\*(?=\s|$)/, 'comment', '@comment'],
    [/"/, 'string', '@doubleQuoted'],
    [/`(``|[^`])*`?/, 'type'],
    [/root(?![\w\u0080-\uffff])/, 'type'],
    [/\.[\w*\u0080-\uffff]*/, 'type'],
  ],
  table: [
    [/--.*$/, 'comment'],
    [/\/\*/, 'comment', '@comment'],
    [/"(""|[^"])*"?/, 'identifier'],
    [/\.[a-z_]\w*/, 'identifier'],
  ],
};

/** The highlighting rules of a model's SQL. */
export function grammar(model: Model): monacoTypes.languages.IMonarchLanguage {
  return {
    ignoreCase: true,
    // Monaco's themes hold colours for these tokens under this suffix.
    tokenPostfix: '.sql',
    keywords: keywordWords(model),
    tokenizer: {
      root: [
        [/\$\{[^}]*\}|\$\w+|\[\[[\w:]+\]\]/, 'variable'],
        [/'/, 'string', '@quoted'],
        [/\d+(\.\d+)?(e[+-]?\d+)?[a-z\d]*/, 'number'],
        ...MODEL_RULES[model],
        [/[a-z_]\w*(?=\()/, { cases: { '@keywords': 'keyword', '@default': 'predefined' } }],
        [/[a-z_\u0080-\uffff][\w\u0080-\uffff]*/, { cases: { '@keywords': 'keyword', '@default': 'identifier' } }],
        [/[<>=!%&|+\-*/]/, 'operator'],
      ],
      quoted: [
        [/[^']+|''/, 'string'],
        [/'/, 'string', '@pop'],
      ],
      doubleQuoted: [
        [/[^"]+|""/, 'string'],
        [/"/, 'string', '@pop'],
      ],
      comment: [
        [/\*\/\s*--.*$/, 'comment', '@pop'],
        [/\*\/\s*\/\*/, 'comment'],
        [/\*\//, 'comment', '@pop'],
        [/[^*]+|\*/, 'comment'],
      ],
    },
  };
}

export const CONFIGURATION: monacoTypes.languages.LanguageConfiguration = {
  comments: { lineComment: '--', blockComment: ['/*', '*/'] },
  // No square brackets: a tree-model range opens with one and closes with a parenthesis.
  brackets: [['(', ')']],
  colorizedBracketPairs: [],
  autoClosingPairs: [
    { open: '(', close: ')' },
    { open: "'", close: "'", notIn: ['string', 'comment'] },
  ],
};
