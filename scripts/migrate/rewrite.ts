// Puts another plugin id in the official one's place, by editing the text, so that nothing else moves.
import { lineAt, parse, walk, type Node, type Syntax } from './document';
import { officialId, referenceKind } from './references';
import { warningsAbout } from './warnings';

export interface Rewritten {
  text: string;
  /** What each changed reference was. */
  changes: string[];
  warnings: Array<{ line: number; message: string }>;
}

export function rewrite(text: string, syntax: Syntax, id: string): Rewritten {
  const nodes = [...walk(parse(text, syntax))];
  const changed = new Set(nodes.filter(referenceKind).map((node) => node.start));

  const replacement = (node: Node): string | undefined => {
    const source = text.slice(node.start, node.end);
    if (node.anchorStart !== undefined) {
      // An alias follows its anchor, which is wrong when only one of the two is a reference.
      const wanted = changed.has(node.start) ? id : officialId;
      return changed.has(node.start) === changed.has(node.anchorStart) ? undefined : wanted;
    }
    if (changed.has(node.start) && node.text === officialId) {
      return source.includes(officialId) ? source.replace(officialId, id) : JSON.stringify(id);
    }
    return undefined;
  };

  let result = '';
  let done = 0;
  for (const node of nodes) {
    const piece = replacement(node);
    if (piece !== undefined) {
      result += text.slice(done, node.start) + piece;
      done = node.end;
    }
  }
  return {
    text: result + text.slice(done),
    changes: nodes.flatMap((node) => referenceKind(node) ?? []),
    warnings: nodes.flatMap((node) =>
      warningsAbout(node).map((message) => ({ line: lineAt(text, node.start), message }))
    ),
  };
}
