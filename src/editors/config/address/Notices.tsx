// What the page says of an address. It repeats no text that was not understood, which may be a password.
import { t } from '@grafana/i18n';
import { Alert } from '@grafana/ui';
import React from 'react';

import { DEFAULT_PORT } from '../../../model';
import type { AddressEdit } from './edit';

/** Why nothing of the address is saved. Undefined if it is. */
export function problemText({ found: { problem, invalid }, exposesPassword }: AddressEdit): string | undefined {
  if (exposesPassword) {
    return t('address.still-holds-password', 'The address still holds the password. Delete it too.');
  }
  switch (problem) {
    case 'scheme':
      return t('address.not-iotdb-url', 'This URL is not IoTDB’s. Start it with jdbc:iotdb://.');
    case 'login':
      return t(
        'address.login-unclear',
        'It is unclear what the text before the @ is. Leave only hosts and ports, and enter the login below.'
      );
    case 'host':
      return t(
        'address.not-host-name',
        'Some of this text is not a host name. Leave only hosts and ports, and enter the login below.'
      );
    case 'port':
      return t(
        'address.not-port',
        'The text after a colon is not a port from 1 to 65535. Leave only hosts and ports, and enter the login below.'
      );
    case 'portMissing':
      return t(
        'address.port-missing',
        'A word without a port could be a user or a password. Write each host with its port, as in a:{{port}},b:{{port}}, and enter the login below.',
        { port: DEFAULT_PORT }
      );
    case 'database':
      return t(
        'address.not-database',
        'The text after the slash is not the name of one database. Parameters go after a question mark.'
      );
    case 'value':
      return t('address.value-not-valid', 'The value of {{invalid}} is not valid. Correct or remove it.', { invalid });
    case 'list':
      return t('address.parameters-go-once', 'In a list of nodes, parameters go once, after the last.');
    default:
      return undefined;
  }
}

export function Notices({ edit: { found, moved } }: { edit: AddressEdit }) {
  const savedAs = t('address.saved-as', 'Every viewer can read the address, so it is saved as {{address}}', {
    address: found.address,
  });
  return (
    <>
      {moved && found.password === moved && (
        <Alert severity="info" title={t('address.password-was-moved', 'The password was moved to its own field')}>
          {savedAs}
        </Alert>
      )}
      {moved && found.password !== moved && (
        <Alert
          severity="warning"
          title={t('address.password-field-keeps', 'The Password field keeps the whole password')}
        >
          {t(
            'address.deleting-from-address',
            'Deleting from the address does not shorten it. To change the password, type it into the Password field.'
          )}
        </Alert>
      )}
      {!moved && (found.leftOut === 'password' || found.password) && (
        <Alert
          severity="warning"
          title={t(
            'address.type-password-into',
            'It is unclear where the password ends. Type it into the Password field'
          )}
        >
          {savedAs}
        </Alert>
      )}
      {found.leftOut === 'text' && (
        <Alert
          severity="warning"
          title={t('address.text-left-out', 'Text that is not a known parameter or a user name was left out')}
        >
          {savedAs}
        </Alert>
      )}
      {found.unused.length > 0 && (
        <Alert
          severity="info"
          title={t('address.saved-without', 'Saved without {{unused}}', { unused: found.unused.join(', ') })}
        >
          {t(
            'address.plugin-has-no-use',
            'The plugin has no use for that. In place of a Java key store, paste certificates under TLS.'
          )}
        </Alert>
      )}
    </>
  );
}
