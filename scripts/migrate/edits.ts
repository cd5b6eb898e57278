// Changes to the keys of an object, as edits of its text in the layout that it has.
import { field, walk, type Node } from './document';

export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** A value as each style writes it. `block` may end in a comment. */
export interface Value {
  json: string;
  block: string;
}

export const stringValue = (value: string): Value => ({ json: JSON.stringify(value), block: JSON.stringify(value) });

/** Edits at one place are made in the order given. */
export function applyEdits(text: string, edits: Edit[]): string {
  let result = '';
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}

const inBraces = (text: string, object: Node) => text[object.start] === '{';
const lineBreak = (text: string) => /\r\n?|\n/.exec(text)?.[0] ?? '\n';
const lineStart = (text: string, at: number) => Math.max(text.lastIndexOf('\n', at), text.lastIndexOf('\r', at)) + 1;
const keyStart = (node: Node) => node.keyStart ?? node.start;
const column = (text: string, node: Node) => keyStart(node) - lineStart(text, keyStart(node));
const insertion = (at: number, text: string): Edit => ({ start: at, end: at, text });

/** The end of a value's last line. A YAML block takes in the blank lines after it. */
function lineEnd(text: string, node: Node): number {
  const last = [...walk([node])].filter((part) => part.children.length === 0 || /[{[]/.test(text[part.start]));
  const end = text.slice(0, Math.max(...last.map((part) => part.end))).trimEnd().length;
  return end + text.slice(end).search(/[\r\n]|$/);
}

/** A value as it is written, to be set under another key. */
export function valueOf(text: string, node: Node, scalar: string): Value {
  const source = text.slice(node.start, node.end);
  if (/[\r\n]/.test(source)) {
    return stringValue(scalar);
  }
  const comment = node.owner && !inBraces(text, node.owner) ? text.slice(node.end, lineEnd(text, node)) : '';
  return { json: JSON.stringify(scalar), block: source + comment };
}

export function removeKey(text: string, node: Node): Edit {
  const start = keyStart(node);
  if (node.owner && !inBraces(text, node.owner)) {
    const before = text.slice(0, lineStart(text, start)).replace(/\r?\n$|\r$/, '');
    return { start: before.length, end: lineEnd(text, node), text: '' };
  }
  const commaBefore = /,\s*$/.exec(text.slice(0, start));
  if (commaBefore) {
    return { start: commaBefore.index, end: node.end, text: '' };
  }
  return { start, end: node.end + (/^\s*,?\s*/.exec(text.slice(node.end))?.[0].length ?? 0), text: '' };
}

/** Sets the value at a path of keys. A new key of the object itself goes after `after`, or else last. */
export function setKey(text: string, object: Node, path: string[], value: Value, after?: Node): Edit {
  const nested = (keys: string[]) => keys.reduceRight((inner, key) => `{ "${key}": ${inner} }`, value.json);
  const [key, ...inner] = path;
  const old = field(object, key);
  if (old && inner.length > 0 && old.children.length > 0) {
    return setKey(text, old, inner, value);
  }
  if (old) {
    const written = inner.length > 0 || inBraces(text, object) ? nested(inner) : value.block;
    return { start: old.start, end: old.end, text: text[old.start - 1] === ':' ? ` ${written}` : written };
  }
  const last = after ?? object.children[object.children.length - 1];
  if (inBraces(text, object)) {
    const space = /\s*$/.exec(text.slice(0, keyStart(last)))?.[0];
    return insertion(last.end, `,${space}"${key}": ${nested(inner)}`);
  }
  const indent = column(text, last);
  const hasLines = last.children.length > 0 && !inBraces(text, last);
  const step = (hasLines && column(text, last.children[0]) - indent) || 2;
  const lines = path.map((name, depth) => `${lineBreak(text)}${' '.repeat(indent + depth * step)}${name}:`);
  return insertion(lineEnd(text, last), `${lines.join('')} ${value.block}`);
}
