// Reads an address that holds the variables of a provisioning file, such as $HOST or ${PASSWORD}.
import { readAddress, type Reading } from '../../src/editors/config/address/read';

const VARIABLE = /\$(?:\$|(?:__\w+)?\{[^}]*\}|\w+)/g;

/** The reading has the variables as they were written. */
export function readWithVariables(address: string): Reading {
  const variables = new Map<string, string>();
  const masked = address.replace(VARIABLE, (variable, at: number) => {
    const after = address.slice(at + variable.length);
    const isPort = address[at - 1] === ':' && !/^[^/?]*@/.test(after);
    const standIn = isPort ? String(65_400 + variables.size) : `variable${variables.size}x`;
    variables.set(standIn, variable);
    return standIn;
  });
  // A dollar sign that was written as %24 must not start a variable.
  const unmask = (text: string) =>
    text.replace(/\$|variable\d+x|654\d\d/g, (found) => (found === '$' ? '$$' : (variables.get(found) ?? found)));
  const found = readAddress(masked, { isStored: true });
  return {
    ...found,
    address: unmask(found.address),
    username: found.username && unmask(found.username),
    password: found.password && unmask(found.password),
  };
}
