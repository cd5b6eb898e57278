import { isOn } from '../../model';
import { percentDecoded, splitParameters } from './parameters';
import { cutCode, splitCredentials } from './credentials';

export interface AddressSettings {
  database?: string;
  timezone?: string;
  tls: boolean;
}

/** What a JDBC URL sets besides the hosts. The page's own fields win over it. */
export function settingsFromAddress(address: string): AddressSettings {
  const { front, parameters } = splitParameters(cutCode(splitCredentials(address).address.trim())?.url ?? '');
  if (/^https?:/i.test(front)) {
    return { tls: false };
  }
  const valueOf = (wanted: string) => parameters.find(({ name }) => name.toLowerCase() === wanted)?.value;
  const database = /^[^/]*\/([^/?,\s]+)/.exec(front.replace(/^[^/]*\/\//, ''))?.[1];
  const timezone = valueOf('time_zone');
  return {
    database: database && percentDecoded(database),
    timezone: timezone && percentDecoded(timezone),
    tls: isOn(valueOf('use_ssl')),
  };
}
