// The name=value pairs after the nodes of an address.
import { isTimeZone, isUserName } from '../values';
import { percentDecoded, plain, QUOTES } from './pasted';

export interface Parameters {
  /** The known parameters, with valid values. */
  values: Record<string, string>;
  username?: string;
  password?: string;
  /** The known parameters that the plugin has no use for. */
  unused: string[];
  /** The first known parameter whose value is not valid. */
  invalid?: string;
  /** What was not understood: some other text, or where the password ends. */
  leftOut?: 'text' | 'password';
}

const matches = (pattern: RegExp) => (value: string) => pattern.test(value);
const isFlag = matches(/^(?:true|false|1|0|yes|no|on|off)$/i);
const isNumber = matches(/^\d+$/);

// The parameters of IoTDB's JDBC driver, and the setting that names the driver.
const SAVED = new Map([
  ['rpc_compress', isFlag],
  ['use_ssl', isFlag],
  ['version', matches(/^V_(?:0_12|0_13|1_0)$/i)],
  ['time_zone', isTimeZone],
  ['sql_dialect', matches(/^(?:tree|table)$/i)],
  ['network_timeout', isNumber],
  ['thrift_default_buffer_capacity', isNumber],
  ['thrift_max_frame_size', isNumber],
]);
const UNUSED = ['charset', 'trust_store', 'trust_store_pwd', 'key_store', 'key_store_pwd'];
const DRIVER = String.raw`driver[\w-]*`;
const USER = 'user|username|用户名?|账号';
const PASSWORD = 'password|passwd|pass|pwd|密码';

// A properties file or the environment puts a prefix before a name.
const named = (names: string) => String.raw`(?:[\w.-]+\.|iotdb_)?(?:${names})`;
const hasName = (name: string, names: string) => new RegExp(`^${named(names)}$`).test(name);
const KNOWN = named([...SAVED.keys(), ...UNUSED, DRIVER, USER, PASSWORD].join('|'));
const SEPARATOR = `(?:&amp;|[?&;,、\\s])[,\\s]*[${QUOTES}]?`;
// A separator counts only before a name, so a password may hold one. YAML and JSON have a colon after the name.
const KNOWN_START = `${SEPARATOR}(${KNOWN})[${QUOTES}]?\\s*[=:]`;
const ANY_START = new RegExp(`${KNOWN_START}|${SEPARATOR}[\\w.-]+\\s*=`, 'gi');

const QUOTED = new RegExp(`^[${QUOTES}]([^${QUOTES}]*)[${QUOTES}][\\s}]*$`);
// Such a value may hold more than the password: further words, or a part of the code around it.
const DOUBTFUL = new RegExp(`\\s|^[${QUOTES}]|[&;,${QUOTES}]\\)?$`);

/** The offset of the first known parameter, or else the length of the text. */
export const firstKnown = (text: string) => new RegExp(KNOWN_START, 'i').exec(plain(text))?.index ?? text.length;

interface Pair {
  /** Empty if it is not a known one. */
  name: string;
  value: string;
  isDoubtful: boolean;
}

function* pairsOf(text: string): Generator<Pair> {
  const starts = [...plain(text).matchAll(ANY_START)];
  if (/[^?&;,\s]/.test(plain(text.slice(0, starts[0]?.index)))) {
    yield { name: '', value: '', isDoubtful: true };
  }
  for (const [i, { 0: start, 1: name = '', index }] of starts.entries()) {
    const inUrl = /^[?&]/.test(start);
    const whole = text.slice(index + start.length, starts[i + 1]?.index).trim();
    // Before an ampersand, a semicolon or a comma is no separator.
    const value = starts[i + 1]?.[0].startsWith('&') ? whole : whole.replace(/[;,；，\s]+$/, '');
    const quoted = QUOTED.exec(value)?.[1];
    yield {
      name: name.toLowerCase(),
      value: inUrl ? percentDecoded(quoted ?? value) : (quoted ?? value),
      isDoubtful: quoted === undefined && DOUBTFUL.test(plain(value)),
    };
  }
}

export function readParameters(text: string): Parameters {
  const found: Parameters = { values: {}, unused: [] };
  let afterPassword = false;
  for (const { name, value, isDoubtful } of pairsOf(text)) {
    // The backend ignores an ampersand at the end.
    const plainValue = plain(value).replace(/&$/, '');
    const isValid = SAVED.get(name);
    if (hasName(name, PASSWORD)) {
      if (isDoubtful || value !== (found.password ?? value)) {
        found.leftOut = 'password';
      }
      found.password = value;
    } else if (hasName(name, USER) && isUserName(plainValue)) {
      found.username = plainValue;
    } else if (isValid?.(plainValue)) {
      found.values[name] = plainValue;
    } else if (isValid) {
      found.invalid ??= name;
    } else if (UNUSED.includes(name)) {
      found.unused.push(name);
    } else if (!hasName(name, DRIVER)) {
      // It may be the rest of the password.
      found.leftOut = afterPassword ? 'password' : (found.leftOut ?? 'text');
    }
    afterPassword = hasName(name, PASSWORD);
  }
  return found;
}
