export { errorSpan } from './errorSpan';
export { lastPart, quoteName, splitName, unquote } from './names';
export { attachScope, languageId, registerLanguages } from './register';
export { tokenize } from './tokens';
export { keywordWords } from './releases';
