// What copying does to an address: full-width and invisible characters, and the code around it.

export const QUOTES = '"\'`“”‘’„«»';
export const SCHEME = String.raw`(?:jdbc:iotdb|iotdb|https?|tcp|thrift)://`;

// What may stand before a URL in code or in a configuration file, such as `url = "` or `<url>`.
const CODE_BEFORE = new RegExp(`^(?:[\\w\\s.<{"=-]+[=:(>])?[\\s<${QUOTES}]*$`);
const CLOSINGS = [
  // A quote after another one ends a later value, not the URL.
  {
    opening: new RegExp(`[${QUOTES}]\\s*$`),
    closing: new RegExp(`(?<=^[^${QUOTES}]*)[${QUOTES}][\\s;,)}/>]*$`),
  },
  { opening: />\s*$/, closing: /<\/[\w.-]+>$/ },
  { opening: /<$/, closing: />$/ },
];

/**
 * The text with plain characters in place of full-width ones, and spaces in place of invisible ones.
 * Each character keeps its offset, so that a password can be taken from the original.
 */
export function plain(text: string): string {
  return text.replace(/[^ -~]/g, (character) => {
    const usual = /\p{Cf}/u.test(character) ? ' ' : character.normalize('NFKC').replace('。', '.');
    return usual.length === 1 ? usual : character;
  });
}

/** The text from its URL on, without the end of the code around it. `isCode` says that only code stood before it. */
export function unwrap(pasted: string): { text: string; isCode: boolean } {
  const text = pasted.replace(/^[\s\p{Cf}]+|[\s\p{Cf}]+$/gu, '');
  const schemeStart = plain(text).search(new RegExp(SCHEME, 'i'));
  const start = schemeStart >= 0 ? schemeStart : Math.max(0, plain(text).search(`[^<${QUOTES}]`));
  const before = plain(text.slice(0, start));
  const url = text.slice(start);
  const closing = CLOSINGS.find(({ opening }) => opening.test(before))?.closing.exec(plain(url));
  return { text: url.slice(0, closing?.index), isCode: CODE_BEFORE.test(before) && !/pass|pwd/i.test(before) };
}

/** A stray percent sign stays, as it does in the backend. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
