// JSON and YAML as one kind of tree, whose nodes know their place in the text.
import * as json from 'jsonc-parser';
import * as yaml from 'yaml';

export interface Node {
  start: number;
  end: number;
  /** Its key in the object that holds it. An array's items have the array's key. */
  key?: string;
  /** Where that key is written. */
  keyStart?: number;
  /** The nearest object around it. */
  owner?: Node;
  /** The value, if it is a string. */
  text?: string;
  children: Node[];
  /** The node that a YAML alias repeats. */
  anchor?: Node;
  /** Whether an alias repeats this node. */
  isRepeated?: boolean;
}

export type Syntax = 'json' | 'yaml';

export const lineAt = (text: string, offset: number) => text.slice(0, offset).split(/\r\n|\r|\n/).length;
export const field = (object: Node | undefined, key: string) =>
  object?.children.find((child) => child.owner === object && child.key === key);

/** A field, or the one that YAML's aliases and merges give the object. */
export function inherited(object: Node | undefined, key: string): Node | undefined {
  const own = object?.anchor ?? object;
  const merged = field(own, '<<');
  const others = merged?.children.length ? merged.children : [merged];
  return field(own, key) ?? (merged && others.map((other) => inherited(other, key)).find(Boolean));
}

export function* walk(nodes: Node[]): Generator<Node> {
  for (const node of nodes) {
    yield node;
    yield* walk(node.children);
  }
}

type Place = Pick<Node, 'key' | 'keyStart' | 'owner'>;

function fromJson(source: json.Node, shift: number, place: Place): Node {
  const start = source.offset + shift;
  const node: Node = { ...place, start, end: start + source.length, children: [] };
  if (source.type === 'string') {
    node.text = source.value;
  }
  node.children = (source.children ?? []).map((child) => {
    const [name, value] = child.children ?? [];
    return child.type === 'property'
      ? fromJson(value, shift, { key: name.value, keyStart: name.offset + shift, owner: node })
      : fromJson(child, shift, place);
  });
  return node;
}

/** Pasted white space looks like a plain space, and the parsers' own messages do not point to it. */
function syntaxError(text: string, offset: number, cause: string): Error {
  const line = lineAt(text, offset);
  const odd = /[\u00a0\u2000-\u200b\u202f\u3000]/.exec(text.split(/\r?\n/)[line - 1])?.[0];
  if (!odd) {
    return new Error(`Line ${line} is not valid ${cause}.`);
  }
  const name = odd === '\u00a0' ? 'a no-break space' : 'an unusual space';
  const code = odd.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  return new Error(`Line ${line} has ${name} (U+${code}). Replace it with a plain space. It is not valid ${cause}.`);
}

function parseJson(text: string, start = 0, end = text.length): Node[] {
  const errors: json.ParseError[] = [];
  const tree = json.parseTree(text.slice(start, end), errors, { allowTrailingComma: true });
  if (!tree || errors.length > 0) {
    const { offset, error } = errors[0];
    const cause = json.printParseErrorCode(error).replace(/\B[A-Z]/g, ' $&');
    throw syntaxError(text, start + offset, `JSON: ${cause.toLowerCase()}`);
  }
  return [fromJson(tree, start, {})];
}

/** A file inside a YAML block, as in a Kubernetes ConfigMap. Both parsers accept the block's indentation. */
function embedded(text: string, block: Node, keepsLines: boolean): Node[] {
  const start = text.indexOf('\n', block.start);
  for (const parseBlock of keepsLines ? [parseJson, parseYaml] : [parseJson]) {
    try {
      // Any text is a YAML string, so only an object or a list counts as a file.
      return parseBlock(text, start, block.end).filter((root) => root.children.length > 0);
    } catch {
      // The block is not in this syntax.
    }
  }
  return [];
}

function parseYaml(text: string, start = 0, end = text.length): Node[] {
  const documents = yaml.parseAllDocuments(text.slice(start, end), { uniqueKeys: false, prettyErrors: false });
  return documents.flatMap((document) => {
    const [error] = document.errors;
    if (error) {
      // The parser ends these messages with the text that it met, which may be a password.
      const cause = error.message.replace(/(?::|(?<=escape sequence|character|indicator)) .*/s, '');
      throw syntaxError(text, start + error.pos[0], `YAML: ${cause}`);
    }
    const converted = new Map<unknown, Node>();
    const convert = (source: unknown, place: Place): Node[] => {
      if (!yaml.isNode(source) || !source.range) {
        return [];
      }
      const node: Node = { ...place, start: start + source.range[0], end: start + source.range[1], children: [] };
      const value = yaml.isAlias(source) ? source.resolve(document) : source;
      if (yaml.isScalar(value) && typeof value.value === 'string') {
        node.text = value.value;
      }
      if (yaml.isAlias(source)) {
        node.anchor = converted.get(value);
        if (node.anchor) {
          node.anchor.isRepeated = true;
        }
      } else if (yaml.isMap(source)) {
        node.children = source.items.flatMap(({ key, value: child }) => {
          const keyStart = yaml.isNode(key) && key.range ? start + key.range[0] : undefined;
          return convert(child, { key: String(key), keyStart, owner: node });
        });
      } else if (yaml.isSeq(source)) {
        node.children = source.items.flatMap((item) => convert(item, place));
      } else if (source.type === 'BLOCK_LITERAL' || source.type === 'BLOCK_FOLDED') {
        node.children = embedded(text, node, source.type === 'BLOCK_LITERAL');
      }
      converted.set(source, node);
      return [node];
    };
    return convert(document.contents, {});
  });
}

/** Returns the root of each document in a text, or fails with the line of the first fault. */
export function parse(text: string, syntax: Syntax): Node[] {
  // Grafana's YAML reader ends a line at a lone CR, and ours does not.
  const lines = text.replace(/\r(?!\n)/g, '\n');
  return syntax === 'json' ? parseJson(lines) : parseYaml(lines);
}
