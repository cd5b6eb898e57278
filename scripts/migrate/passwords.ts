// Moves a data source's password to secureJsonData. Every viewer can read its other settings.
import { holdsMore, readAddress, type Reading } from '../../src/editors/config/address/read';
import { field, inherited, type Node } from './document';
import { type Edit, removeKey, setKey, stringValue, valueOf } from './edits';
import { readWithVariables } from './variables';

export interface Secured {
  edits: Edit[];
  warning?: string;
}

const byHand = (cause: string): Secured => ({
  edits: [],
  warning: `This data source has a password where every viewer can read it. ${cause} Move it to secureJsonData by hand.`,
});

const mentionsPassword = (text: string) =>
  /(?:pass\w*|pwd|密码)\W*[=:]|:(?!\/\/|iotdb:).*@/i.test(text.normalize('NFKC'));

/** YAML makes a number of a password of digits, and a list of several nodes. */
function textOf(text: string, node?: Node): string {
  if (node?.children.length && node.text === undefined) {
    return node.children.map((item) => textOf(text, item)).join(',');
  }
  return node ? (node.text ?? text.slice(node.start, node.end).replace(/^(?:null|~)$/, '')) : '';
}

/** Keeps the quotes of the old address. Without any, YAML could take a bracket or a comma for a list. */
function replaceAddress(text: string, { start, end }: Node, address: string): Edit {
  const quote = text[start];
  const isPlain = /^[\w$]/.test(quote) && /^[\w$][^,]*$/.test(address);
  const written = isPlain ? address : quote === "'" ? `'${address}'` : JSON.stringify(address);
  return { start, end, text: written + (/\s*$/.exec(text.slice(start, end))?.[0] ?? '') };
}

/** The user of the address in use must stay the one that logs in. */
function keepUser(text: string, source: Node, address: Node, { username }: Reading): Edit[] {
  const named = [inherited(field(source, 'jsonData'), 'username'), inherited(source, 'user')];
  if (!username || !address.owner || named.some((node) => textOf(text, node).trim())) {
    return [];
  }
  const key = address.owner === source ? 'user' : 'username';
  return [setKey(text, address.owner, [key], stringValue(username), address)];
}

export function securePassword(text: string, source: Node): Secured {
  const jsonData = inherited(source, 'jsonData');
  const setting = (key: string) => inherited(jsonData, key);
  const isSet = (node?: Node): node is Node => textOf(text, node).trim() !== '';
  // Grafana puts variables into provisioning files only.
  const read = source.key === 'datasources' ? readWithVariables : (url: string) => readAddress(url, { isStored: true });
  // The backend takes the first address, and the first password, that is set.
  const addresses = [setting('address'), setting('rpcAddress'), setting('url'), inherited(source, 'url')]
    .filter(isSet)
    .map((node) => ({ node, found: read(textOf(text, node)) }));
  const exposing = addresses.filter(
    ({ node, found }) => found.password || (holdsMore(found) && mentionsPassword(textOf(text, node)))
  );
  const plain = [setting('password')].find(isSet);
  const names = [setting('username'), setting('database'), inherited(source, 'user'), inherited(source, 'database')];
  if (
    names.some((node) => mentionsPassword(textOf(text, node))) ||
    exposing.some(({ node, found }) => found.problem || found.leftOut || node.text === undefined)
  ) {
    return byHand('It is unclear where it starts or ends.');
  }
  const changed = [...exposing.map(({ node }) => node), ...(plain ? [plain] : [])];
  if (changed.length === 0) {
    return { edits: [] };
  }
  const secure = inherited(source, 'secureJsonData');
  const isOwn = (node?: Node): boolean =>
    node !== undefined && !node.isRepeated && (node === source || isOwn(node.owner));
  const hasSecure =
    isSet(inherited(secure, 'password')) ||
    textOf(text, inherited(field(source, 'secureJsonFields'), 'password')) === 'true';
  if (![...changed, ...(secure && !hasSecure ? [secure] : [])].every(isOwn) || (secure?.anchor && !hasSecure)) {
    return byHand('A YAML anchor shares these settings.');
  }

  const edits = exposing.map(({ node, found }) => replaceAddress(text, node, found.address));
  const inUse = exposing.find((address) => address === addresses[0]);
  if (inUse) {
    edits.push(...keepUser(text, source, inUse.node, inUse.found));
  }
  if (plain) {
    edits.push(removeKey(text, plain));
  }
  const fromAddress = inUse?.found.password ? stringValue(inUse.found.password) : undefined;
  const password = plain ? valueOf(text, plain, textOf(text, plain)) : fromAddress;
  if (password && !hasSecure) {
    edits.push(setKey(text, source, ['secureJsonData', 'password'], password, field(source, 'jsonData')));
  }
  return { edits };
}
