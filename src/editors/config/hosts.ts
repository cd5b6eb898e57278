import { cutCode } from './credentials';
import { QUOTES } from './parameters';

const SEPARATORS = new RegExp(`[,，;\\s<>«»„${QUOTES}]+`);
// A scheme may be half typed.
const SCHEME = /^(?:[a-z][a-z\d+:]*:\/\/|(?:jdbc:iotdb|iotdb|https?|tcp|thrift):\/?$|jdbc:[a-z]*$)/i;
const NAME_AND_PORT = /^[\p{L}\p{N}_][\p{L}\p{N}_.-]*(?::\d*)?$/u;
const IPV6 = /^(?:\[[\w:.%]*(?:\](?::\d*)?)?|(?:[\da-f]{0,4}:){2,7}[\da-f.]*(?:%\w+)?)$/i;

function isHost(entry: string): boolean {
  const [host] = entry.replace(SCHEME, '').split('/');
  return !entry.includes('=') && (host === '' || NAME_AND_PORT.test(host) || IPV6.test(host));
}

/** Whether an address has only hosts before its parameters. Anything else may be a login in an unknown form. */
export function hasOnlyHosts(address: string): boolean {
  const url = cutCode(address.replace(/\p{Cf}/gu, '').trim())?.url ?? address;
  const [hosts] = url.split('?');
  return hosts
    .replace(/\s*[:：]\s*(?=\d)/g, ':')
    .split(SEPARATORS)
    .every(isHost);
}
