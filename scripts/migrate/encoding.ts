// Bytes to text and back, such that whatever is not edited keeps its very bytes.
import { isUtf8 } from 'node:buffer';

export interface Decoded {
  /** Without a byte order mark. */
  text: string;
  encode(text: string): Buffer;
}

const mark = '\uFEFF';

function codec(bytes: Buffer): Decoded {
  // Windows PowerShell saves redirected output as UTF-16.
  const even = bytes.length % 2 === 0;
  if (even && (bytes[1] === 0 || (bytes[0] === 0xff && bytes[1] === 0xfe))) {
    return { text: bytes.toString('utf16le'), encode: (text) => Buffer.from(text, 'utf16le') };
  }
  if (even && (bytes[0] === 0 || (bytes[0] === 0xfe && bytes[1] === 0xff))) {
    return {
      text: Buffer.from(bytes).swap16().toString('utf16le'),
      encode: (text) => Buffer.from(text, 'utf16le').swap16(),
    };
  }
  // Latin-1 gives every byte a character, so a file in a local code page passes through unharmed.
  const name = isUtf8(bytes) ? 'utf8' : 'latin1';
  return { text: bytes.toString(name), encode: (text) => Buffer.from(text, name) };
}

export function decode(bytes: Buffer): Decoded {
  const { text, encode } = codec(bytes);
  if (text.includes('\0')) {
    throw new Error('This is not text in UTF-8 or UTF-16. Save it as UTF-8.');
  }
  return text.startsWith(mark) ? { text: text.slice(1), encode: (edited) => encode(mark + edited) } : { text, encode };
}
