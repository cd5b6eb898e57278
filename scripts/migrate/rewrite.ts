// Puts another plugin id in the official one's place and secures passwords. It edits the text, so nothing else moves.
import { inherited, lineAt, parse, walk, type Node, type Syntax } from './document';
import { applyEdits } from './edits';
import { securePassword } from './passwords';
import { officialId, referenceKind } from './references';
import { warningsAbout } from './warnings';

export interface Rewritten {
  text: string;
  /** What each change was of. */
  changes: string[];
  warnings: Array<{ line: number; message: string }>;
}

export function rewrite(text: string, syntax: Syntax, id: string): Rewritten {
  const nodes = [...walk(parse(text, syntax))];
  const changed = new Set(nodes.filter(referenceKind).map((node) => node.start));

  const replacement = (node: Node): string | undefined => {
    const source = text.slice(node.start, node.end);
    if (node.anchor) {
      // An alias follows its anchor, which is wrong when only one of the two is a reference.
      const wanted = changed.has(node.start) ? id : officialId;
      return changed.has(node.start) === changed.has(node.anchor.start) ? undefined : wanted;
    }
    if (changed.has(node.start) && node.text === officialId) {
      return source.includes(officialId) ? source.replace(officialId, id) : JSON.stringify(id);
    }
    return undefined;
  };

  const sources = nodes.filter(
    (node) => !node.anchor && [officialId, id].includes(inherited(node, 'type')?.text ?? '')
  );
  const secured = new Map(sources.map((node) => [node, securePassword(text, node)]));
  const moves = [...secured.values()].filter(({ edits }) => edits.length > 0);
  const renames = nodes.flatMap((node) => {
    const piece = replacement(node);
    return piece === undefined ? [] : { start: node.start, end: node.end, text: piece };
  });
  return {
    text: applyEdits(text, [...renames, ...moves.flatMap(({ edits }) => edits)]),
    changes: [...nodes.flatMap((node) => referenceKind(node) ?? []), ...moves.map(() => 'password')],
    warnings: nodes.flatMap((node) =>
      [...warningsAbout(node), secured.get(node)?.warning]
        .filter((message) => message !== undefined)
        .map((message) => ({ line: lineAt(text, node.start), message }))
    ),
  };
}
