export interface Parted {
  /** The text without the user's name and without any password. */
  address: string;
  username?: string;
  password?: string;
  /** Other secret parameters that were dropped, by name. */
  dropped: string[];
}

const QUOTED = /^(["'`“”‘’])(.*)["'`“”‘’][;,]?$/s;
const USER_INFO = /^((?:[a-z][\w+.-]*:)+\/\/)?([^:@/?]*)(?::(.*))?@(?=[^@]*$)/is;
const SECRET = /pass|pwd|secret|token/i;
// A separator counts only in front of `name=`, so a password may hold `&`, `;` or `?`.
const NEXT_PARAMETER = /(?:&amp;|[?&;])\s*(?=[\w.-]+\s*=)/i;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function unwrapped(text: string): string {
  // Text copied from a web page or a chat brings invisible characters along.
  const trimmed = text.replace(/[\u200b-\u200d\u2060\ufeff]/g, '').trim();
  return QUOTED.exec(trimmed)?.[2].trim() ?? trimmed;
}

/** Takes the user and all passwords out of an address. Text without any comes back unchanged. */
export function partCredentials(text: string): Parted {
  const [head, ...parameters] = unwrapped(text).split(NEXT_PARAMETER);
  const parted: Parted = { address: text, dropped: [] };

  const userInfo = USER_INFO.exec(head);
  if (userInfo) {
    parted.username = decoded(userInfo[2]) || undefined;
    parted.password = userInfo[3] === undefined ? undefined : decoded(userInfo[3]);
  }
  const kept = parameters.filter((parameter) => {
    const name = parameter.slice(0, parameter.indexOf('=')).trim();
    const value = decoded(unwrapped(parameter.slice(parameter.indexOf('=') + 1)));
    if (/^user(name)?$/i.test(name)) {
      parted.username = value;
    } else if (/^(password|passwd|pass|pwd)$/i.test(name)) {
      parted.password = value;
    } else if (SECRET.test(name)) {
      parted.dropped.push(name);
    } else {
      return true;
    }
    return false;
  });

  if (userInfo || kept.length < parameters.length) {
    const hosts = userInfo ? (userInfo[1] ?? '') + head.slice(userInfo[0].length) : head;
    parted.address = hosts.trim() + (kept.length > 0 ? `?${kept.join('&')}` : '');
  }
  return parted;
}
