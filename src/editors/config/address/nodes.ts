// The part of an address before its parameters: a login, the nodes and a database.
import { isDatabaseName, isHostName, isIpAddress, isUserName } from '../values';
import { percentDecoded, plain, QUOTES, SCHEME } from './pasted';

export interface Nodes {
  /** With its slashes, or empty. */
  scheme: string;
  nodes: string[];
  database?: string;
  username?: string;
  password?: string;
}

export type NodesProblem = 'scheme' | 'login' | 'host' | 'port' | 'portMissing' | 'database';

const STARTS_WITH_SCHEME = new RegExp(`^${SCHEME}\\s*`, 'i');
const SEPARATORS = new RegExp(`[,;\\s${QUOTES}]+`);
const NODE = /^(?:\[(?<ipv6>[^\]]+)\]|(?<name>[^:]+))(?::(?<port>[^:]*))?$/;
// These are no passwords, but a port with more text after it, or the next node with a login of its own.
const DOUBTFUL_PASSWORD = /\s|^\d+[^\w.!#$%^*()+=-]|@.*:\d|:\/\//;

/** Takes `user:password@` off the front, and off each later node that repeats it. */
function cutLogin(text: string): Pick<Nodes, 'username' | 'password'> & { rest: string } {
  const first = text.slice(0, plain(text).indexOf('@') + 1);
  const once = first.includes(':') ? first + text.slice(first.length).replaceAll(first, '') : text;
  const at = plain(once).lastIndexOf('@');
  if (at < 0) {
    return { rest: text };
  }
  const [user] = plain(once.slice(0, at)).split(':');
  return { username: user, password: once.slice(user.length + 1, at), rest: once.slice(at + 1) };
}

function readNode(text: string): { node: string; isCertain: boolean } | NodesProblem {
  if (isIpAddress(text)) {
    return { node: text, isCertain: true };
  }
  const { ipv6, name, port } = NODE.exec(text)?.groups ?? {};
  const host = ipv6 ?? name ?? '';
  if (!isIpAddress(host) && (ipv6 || !isHostName(host))) {
    return 'host';
  }
  if (port && !(/^\d+$/.test(port) && Number(port) >= 1 && Number(port) <= 65535)) {
    return 'port';
  }
  return { node: port ? text : text.replace(/:$/, ''), isCertain: Boolean(port) || isIpAddress(host) };
}

/**
 * Any word is a host name, and so are a user and a password that were pasted along. A node beside others, or after a
 * login, therefore needs its port. A stored address does not, since it may be in use.
 */
export function readNodes(text: string, isStored: boolean): Nodes | NodesProblem {
  const start = STARTS_WITH_SCHEME.exec(plain(text))?.[0] ?? '';
  if (!start && /^[a-z][a-z\d+:]*:\/\//i.test(plain(text))) {
    return 'scheme';
  }
  const { username, password = '', rest } = cutLogin(text.slice(start.length));
  const user = username && percentDecoded(username);
  if ((user && !isUserName(user)) || DOUBTFUL_PASSWORD.test(plain(password))) {
    return 'login';
  }
  const scheme = start.trim().toLowerCase();
  const found: Nodes = { scheme, nodes: [], username: user, password: percentDecoded(password) };
  const entries = plain(rest)
    .replace(/ *: *(?=\d)/g, ':')
    .split(SEPARATORS)
    .filter(Boolean);
  // Words after a whole address, as from the lines below it, were never meant as nodes.
  let isComplete = false;
  for (const entry of entries) {
    const [hostAndPort, ...path] = entry.replace(STARTS_WITH_SCHEME, '').split('/');
    const read = readNode(hostAndPort);
    if (typeof read === 'string') {
      return read;
    }
    const isAlone = entries.length === 1 && username === undefined && Boolean(scheme || !path.some(Boolean));
    const isInUse = isStored && (!isComplete || STARTS_WITH_SCHEME.test(entry));
    if (!read.isCertain && !isAlone && !isInUse) {
      return 'portMissing';
    }
    // The path of the REST service's URL has no meaning here.
    const database = scheme.startsWith('http') ? '' : percentDecoded(path.join('/').replace(/\/+$/, ''));
    if (database && (!isDatabaseName(database) || database !== (found.database ?? database))) {
      return 'database';
    }
    found.nodes.push(read.node);
    found.database = database || found.database;
    isComplete = path.length > 0 || (read.isCertain && !/[,;]/.test(plain(rest)));
  }
  return found.nodes.length > 0 ? found : 'host';
}
