// This takes more forms than the backend does, since it also has to find a login in pasted code.
import {
  differ,
  isCredential,
  isKnown,
  type Login,
  percentDecoded,
  QUOTES,
  SECRET_NAME,
  splitParameters,
  takeParameters,
} from './parameters';

export interface Credentials extends Omit<Login, 'passwordUnclear'> {
  /** The text without the user's name and without any password. */
  address: string;
  /** What could not be told from the rest. An unclear password is left out, and an unclear address is empty. */
  unclear?: 'password' | 'address';
}

export const UNCLEAR_ADDRESS: Credentials = { address: '', dropped: [], unclear: 'address' };

const URL_START = /(?:jdbc:)?(?:iotdb|https?|tcp|thrift):\/\//gi;
const SCHEME = /^[a-z][a-z\d+:]*:\/\/\s*/i;
// The end of what stands before a URL in code or in a configuration file.
const CODE_PREFIX = new RegExp(`(?:^|[=:(>])\\s*([${QUOTES}]?)\\s*$`);
const CODE_SUFFIX = /^[\s;,)}/>]*$/;
const NEXT_USER_INFO = /(@[\w.:[\]-]+\/?[\s,;]+)[\w.-]+:/g;
// It has no user:password@ in it, unless the password is a number.
const PLAIN_HOSTS = /^(?:[^:@[]|:\d+(?:[/,;\s]|$)|\[[\da-f:.]+\])*$/i;

/** The text without the code around its URL. Undefined if that code may hold a login. */
export function cutCode(text: string): { url: string; secretBefore: boolean } | undefined {
  const schemeStart = text.search(URL_START);
  const start = schemeStart >= 0 ? schemeStart : Math.max(0, text.search(`[^${QUOTES}]`));
  const before = text.slice(0, start);
  const quote = CODE_PREFIX.exec(before)?.[1];
  if (quote === undefined) {
    return { url: text, secretBefore: false };
  }
  const url = text.slice(start).replace(/<\/[\w.-]+>$/, '');
  const secretBefore = SECRET_NAME.test(before);
  const closers = /["'`]/.test(quote) ? quote : '[“”‘’]';
  const closing = quote ? new RegExp(`${closers}+`).exec(url) : null;
  if (!closing) {
    return { url, secretBefore };
  }
  const inside = url.slice(0, closing.index);
  const after = url.slice(closing.index + closing[0].length);
  if (CODE_SUFFIX.test(after)) {
    return { url: inside, secretBefore };
  }
  if (splitParameters(after).front === '') {
    return { url: inside + after, secretBefore };
  }
  if (before.trim() === quote) {
    // A list of quoted entries, or a quote inside the password.
    return { url: url.replace(new RegExp(`${closers}*[;, ]*$`), ''), secretBefore };
  }
  return undefined;
}

/** Divides a list where an entry repeats the first one's scheme, or has a login of its own. */
function splitUrls(text: string): string[] {
  const [first, ...schemes] = text.matchAll(URL_START);
  const repeats = schemes.filter(([scheme]) => scheme.toLowerCase() === first[0].toLowerCase());
  const logins = [...text.matchAll(NEXT_USER_INFO)].filter((match) => text.includes('@', match.index + 1));
  const starts =
    schemes.length > 0 ? repeats.map(({ index }) => index) : logins.map((match) => match.index + match[1].length);
  const separator = new RegExp(`[,;\\s${QUOTES}]+$`);
  return [0, ...starts].map((start, i) =>
    i < starts.length ? text.slice(start, starts[i]).replace(separator, '') : text.slice(start)
  );
}

/** The offset of the @ that ends user:password@, -1 if there is none, and undefined if that is unclear. */
function userInfoEnd(text: string): number | undefined {
  const { front, parameters } = splitParameters(text);
  const at = front.lastIndexOf('@');
  const last = text.lastIndexOf('@');
  if (last === at) {
    return at;
  }
  // A password may look like parameters.
  const hosts = front.slice(at + 1);
  const beforeKnown = text.slice(0, parameters.find(isKnown)?.start).lastIndexOf('@');
  if (beforeKnown === at) {
    return PLAIN_HOSTS.test(hosts) ? at : last;
  }
  if (!PLAIN_HOSTS.test(hosts) || text[front.length] !== '?') {
    return beforeKnown;
  }
  return at < 0 && (hosts.endsWith('/') || !hosts.includes(':')) ? -1 : undefined;
}

function splitUrl(url: string): (Login & { address: string }) | undefined {
  const scheme = SCHEME.exec(url)?.[0] ?? '';
  const afterScheme = url.slice(scheme.length);
  const at = userInfoEnd(afterScheme);
  if (at === undefined) {
    return undefined;
  }
  const [user, ...password] = afterScheme.slice(0, Math.max(at, 0)).split(':');
  const userInfo: Login = {
    username: percentDecoded(user),
    password: percentDecoded(password.join(':')),
    dropped: [],
    passwordUnclear: false,
  };
  const rest = afterScheme.slice(at + 1);
  const { front, parameters } = splitParameters(rest);
  if (!parameters.some(isCredential)) {
    return { ...userInfo, address: scheme + rest };
  }
  const { login, kept } = takeParameters(parameters, userInfo);
  return { ...login, address: scheme + front.trim() + (kept.length > 0 ? `?${kept.join('&')}` : '') };
}

/** Takes the user and all passwords out of an address. Text without any comes back unchanged. */
export function splitCredentials(text: string): Credentials {
  // Text copied from a web page or a chat brings invisible characters along.
  const visible = text.replace(/[\u200b-\u200d\u2060\ufeff]/g, '').replaceAll('\u00a0', ' ');
  const code = cutCode(visible.trim());
  if (!code) {
    return UNCLEAR_ADDRESS;
  }
  const urls = splitUrls(code.url);
  const parts = urls.flatMap((url) => splitUrl(url) ?? []);
  const username = parts.find((part) => part.username)?.username;
  const password = parts.find((part) => part.password)?.password;
  const conflicts = parts.some((part) => differ(part.username, username) || differ(part.password, password));
  if (parts.length < urls.length || conflicts) {
    return UNCLEAR_ADDRESS;
  }
  const unchanged = !code.secretBefore && parts.every((part, i) => part.address === urls[i]);
  const address = unchanged ? text : parts.map((part) => part.address).join(', ');
  const dropped = [...new Set(parts.flatMap((part) => part.dropped))];
  if (code.secretBefore || parts.some((part) => part.passwordUnclear)) {
    return { address, username, dropped, unclear: 'password' };
  }
  return { address, username, password, dropped };
}
