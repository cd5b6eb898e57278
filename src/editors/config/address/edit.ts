import { isEqual } from 'lodash';

import { type Settings, withOptions, withSecret } from '../settings';
import { NO_ADDRESS, readAddress, type Reading } from './read';

const loginOf = ({ jsonData: { username }, secureJsonData, secureJsonFields }: Settings) => ({
  username,
  secureJsonData,
  secureJsonFields,
});
type Login = ReturnType<typeof loginOf>;

/** The state of the address field while it is edited. The field shows `text`, but the settings never hold it. */
export interface AddressEdit {
  text: string;
  found: Reading;
  /** The password that this edit has moved to its own field. */
  moved?: string;
  /** The last password that was read, for as long as the text holds it. */
  seen?: string;
  /** A deletion has left that password where it reads as a host, a database or a user. */
  exposesPassword: boolean;
  /** The login in the settings before this edit, and after it. */
  before: Login;
  after: Login;
}

function exposes(found: Reading, { seen, found: earlier }: AddressEdit): boolean {
  const count = ({ address, username = '' }: Reading) => (seen ? `${address} ${username}`.split(seen).length : 0);
  return count(found) > count(earlier);
}

/** Stores a changed address, with its user and password in their own fields: every viewer can read `jsonData`. */
export function editAddress(
  settings: Settings,
  { text, isDeletion }: { text: string; isDeletion: boolean },
  previous?: AddressEdit
): { settings: Settings; edit: AddressEdit } {
  const read = readAddress(text);
  const exposesPassword = previous !== undefined && (isDeletion || previous.exposesPassword) && exposes(read, previous);
  const found = exposesPassword ? NO_ADDRESS : read;
  const seen = found.password ?? (previous?.seen && text.includes(previous.seen) ? previous.seen : undefined);
  const edit = { text, found, seen, exposesPassword };
  let next = withOptions(settings, { address: found.address });

  // Whoever deletes a login from the address, key by key, does not mean to shorten it.
  if (isDeletion) {
    return { settings: next, edit: { ...edit, moved: previous?.moved, before: loginOf(next), after: loginOf(next) } };
  }
  // Earlier keys may have stored the start of a login that this one makes unclear.
  const before = previous && isEqual(previous.after, loginOf(settings)) ? previous.before : loginOf(settings);
  const { username, ...secrets } = before;
  next = { ...withOptions(next, { username: found.username ?? username }), ...secrets };
  if (found.password) {
    next = withSecret(next, 'password', found.password);
  }
  return { settings: next, edit: { ...edit, moved: found.password, before, after: loginOf(next) } };
}
