// Bytes to text and back, such that whatever is not edited keeps its very bytes.
import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js';

export interface Decoded {
  /** Without a byte order mark. */
  text: string;
  encode(text: string): Buffer;
}

// Windows PowerShell saves redirected output as UTF-16.
const encoders = {
  'utf-8': (text: string) => Buffer.from(text),
  'utf-16le': (text: string) => Buffer.from(text, 'utf16le'),
  'utf-16be': (text: string) => Buffer.from(text, 'utf16le').swap16(),
};

/** A file is UTF-8 unless its byte order mark says otherwise. */
export function decode(bytes: Buffer): Decoded {
  const marked = getBOMEncoding(bytes);
  const encoding = marked ?? 'utf-8';
  const text = new TextDecoder(encoding).decode(bytes);
  const encode = (edited: string) => encoders[encoding]((marked ? '\uFEFF' : '') + edited);
  // Neither JSON nor YAML allows a zero character.
  if (!encode(text).equals(bytes) || text.includes('\0')) {
    throw new Error('This is not valid UTF-8, nor UTF-16 with a byte order mark. Save it as UTF-8.');
  }
  return { text, encode };
}
