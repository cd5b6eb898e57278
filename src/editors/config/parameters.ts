/** One name=value after the hosts of an address. */
export interface Parameter {
  name: string;
  value: string;
  /** The offset of the separator before it. */
  start: number;
}

export interface Login {
  username?: string;
  password?: string;
  /** Other secret parameters that were dropped, by name. */
  dropped: string[];
  /** The password may be more or less than what was taken for it. */
  passwordUnclear: boolean;
}

export const QUOTES = '"\'`“”‘’';
export const SECRET_NAME = /pass|pwd|secret|token/i;

// A separator counts only before a name, so a password may hold one. The second form is a login as YAML or JSON has it.
const PARAMETER_START =
  /(?:&amp;|[?&;,\s])[,\s]*(?:([\w.-]+)\s*=|["']?(user|username|password|driver[\w-]*)(?:["']\s*:|\s*:\s))/gi;
const USER_NAME = /^(?:[\w.-]+\.|iotdb_)?user(?:name)?$/i;
const PASSWORD_NAME = /^(?:[\w.-]+\.|iotdb_)?(?:password|passwd|pass|pwd)$/i;
// The other parameters of IoTDB's JDBC driver, and the setting that names the driver.
const DRIVER_NAME = new RegExp(
  '^(?:rpc_compress|version|use_ssl|time_zone|sql_dialect|network_timeout|charset|' +
    String.raw`thrift_\w+|(?:trust|key)_store(?:_pwd)?|(?:[\w.-]+\.)?driver[\w-]*)$`,
  'i'
);
const QUOTED_VALUE = new RegExp(`^[${QUOTES}](.*)[${QUOTES}][\\s}]*$`, 's');
// Such a value may hold more than the password: further words, or the end of the code around it.
const DOUBTFUL_VALUE = new RegExp(`\\s|[&;,${QUOTES}]\\)?$`);

export const isKnown = ({ name }: Parameter) => [USER_NAME, PASSWORD_NAME, DRIVER_NAME].some((one) => one.test(name));
export const isCredential = ({ name }: Parameter) => USER_NAME.test(name) || SECRET_NAME.test(name);
export const differ = (a?: string, b?: string) => Boolean(a && b && a !== b);

export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The text before the first parameter, and the parameters. */
export function splitParameters(text: string): { front: string; parameters: Parameter[] } {
  const starts = [...text.matchAll(PARAMETER_START)];
  const parameters = starts.map((match, i) => {
    const value = text.slice(match.index + match[0].length, starts[i + 1]?.index);
    // Before an ampersand, a semicolon or a comma is no separator.
    const trimmed = starts[i + 1]?.[0].startsWith('&') ? value : value.replace(/[;,\s]+$/, '');
    return { name: match[1] ?? match[2], value: trimmed.trim(), start: match.index };
  });
  return { front: text.slice(0, starts[0]?.index), parameters };
}

function plainValue(text: string): { value: string; doubtful: boolean } {
  const quoted = QUOTED_VALUE.exec(text)?.[1];
  if (quoted !== undefined) {
    return { value: percentDecoded(quoted), doubtful: [...QUOTES].some((quote) => quoted.includes(quote)) };
  }
  return { value: percentDecoded(text), doubtful: DOUBTFUL_VALUE.test(text) };
}

/** Adds the parameters' login to an earlier one. `kept` has the parameters that hold no part of a secret. */
export function takeParameters(parameters: Parameter[], earlier: Login): { login: Login; kept: string[] } {
  const login = { ...earlier, dropped: [...earlier.dropped] };
  const kept: string[] = [];
  let afterSecret = false;
  for (const parameter of parameters) {
    const { name } = parameter;
    const { value, doubtful } = plainValue(parameter.value);
    if (afterSecret && !isKnown(parameter)) {
      // It may be the rest of the secret.
      login.passwordUnclear ||= Boolean(login.password);
      continue;
    }
    if (USER_NAME.test(name)) {
      login.username = value;
    } else if (PASSWORD_NAME.test(name)) {
      login.passwordUnclear ||= doubtful || differ(login.password, value);
      login.password = value;
    } else if (SECRET_NAME.test(name)) {
      login.dropped.push(name);
    } else {
      kept.push(`${name}=${parameter.value}`);
    }
    afterSecret = SECRET_NAME.test(name);
  }
  return { login, kept };
}
