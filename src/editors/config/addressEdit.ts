import { type Credentials, splitCredentials, UNCLEAR_ADDRESS } from './credentials';
import { hasOnlyHosts } from './hosts';
import { type Settings, withOptions, withSecret } from './settings';

/** The state of the address field while it is edited. The field shows `text`, but the settings never hold it. */
export interface AddressEdit {
  text: string;
  found: Credentials;
  /** The password that this edit has moved to its own field. */
  moved?: string;
  /** The settings before the first key. */
  original: Settings;
}

function read(text: string, isDeletion: boolean, previous?: AddressEdit): Credentials {
  const found = splitCredentials(text);
  // Deleting the = of password=secret leaves the password in the text, where it is no longer recognized.
  const password = isDeletion ? previous?.moved : undefined;
  const count = (address = '') => (password ? address.split(password).length : 0);
  const exposed = count(found.address) > count(previous?.found.address);
  return exposed || !hasOnlyHosts(found.address) ? UNCLEAR_ADDRESS : found;
}

function withOriginalLogin(settings: Settings, { jsonData, secureJsonData, secureJsonFields }: Settings): Settings {
  return { ...withOptions(settings, { username: jsonData.username }), secureJsonData, secureJsonFields };
}

/** Stores a changed address, with its user and password in their own fields: every viewer can read `jsonData`. */
export function editAddress(
  settings: Settings,
  change: { text: string; isDeletion: boolean },
  previous?: AddressEdit
): { settings: Settings; edit: AddressEdit } {
  const found = read(change.text, change.isDeletion, previous);
  const edit = { text: change.text, found, moved: previous?.moved, original: previous?.original ?? settings };
  let next = withOptions(settings, { address: found.address });
  // Whoever deletes a login from the address, key by key, does not mean to shorten it.
  if (change.isDeletion) {
    return { settings: next, edit };
  }
  if (found.unclear) {
    // The keys before this one may have stored the start of the password.
    next = withOriginalLogin(next, edit.original);
    edit.moved = undefined;
  }
  if (found.username) {
    next = withOptions(next, { username: found.username });
  }
  if (found.password) {
    next = withSecret(next, 'password', found.password);
    edit.moved = found.password;
  }
  return { settings: next, edit };
}
