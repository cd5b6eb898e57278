import { t } from '@grafana/i18n';
import { Alert, Field, Input } from '@grafana/ui';
import React, { type FormEvent, useId, useState } from 'react';

import { DEFAULT_PORT } from '../../model';
import { type AddressEdit, editAddress } from './addressEdit';
import { splitCredentials } from './credentials';
import { inheritedAddress, type SectionProps, storedText } from './settings';

const unclearAddress = () =>
  t(
    'address.this-may-hold',
    'This may hold a password, so it will not be saved. Leave only hosts and ports, and enter the login below.'
  );

function PasswordNotice({ edit: { found, moved }, hasNewPassword }: { edit: AddressEdit; hasNewPassword: boolean }) {
  if (moved && found.password && found.password !== moved) {
    return (
      <Alert
        severity="warning"
        title={t('address.password-field-keeps', 'The Password field keeps the whole password')}
      >
        {t(
          'address.deleting-from-address',
          'Deleting from the address does not shorten it. To change the password, type it into the Password field.'
        )}
      </Alert>
    );
  }
  if (moved) {
    return (
      <Alert severity="info" title={t('address.password-was-moved', 'The password was moved to its own field')}>
        {t('address.every-viewer-can', 'Every viewer can read the address, so it is saved without the password.')}
      </Alert>
    );
  }
  if ((found.unclear === 'password' || found.password) && !hasNewPassword) {
    return (
      <Alert severity="warning" title={t('address.type-password-into', 'Type the password into the Password field')}>
        {t(
          'address.it-unclear-where',
          'It is unclear where the password in this address ends. The address is saved without it, and without unknown parameters after it.'
        )}
      </Alert>
    );
  }
  return null;
}

export function Address({ options, onOptionsChange }: SectionProps) {
  const [edit, setEdit] = useState<AddressEdit>();
  const [editing, setEditing] = useState(false);
  const { address } = options.jsonData;
  const isUnclear = edit?.found.unclear === 'address';
  const inherited = storedText(address) ? undefined : inheritedAddress(options);
  const stored = address === undefined ? (inherited ?? '') : splitCredentials(storedText(address)).address;

  const onChange = ({ currentTarget, nativeEvent }: FormEvent<HTMLInputElement>) => {
    const isDeletion = nativeEvent instanceof InputEvent && nativeEvent.inputType.startsWith('delete');
    // Text that could not be saved stays in the field, and the other fields may have changed since.
    const resumed = edit && isUnclear ? { ...edit, original: options } : undefined;
    const next = editAddress(options, { text: currentTarget.value, isDeletion }, editing ? edit : resumed);
    setEdit(next.edit);
    setEditing(true);
    onOptionsChange(next.settings);
  };

  return (
    <>
      <Field
        label={t('address.address', 'Address')}
        description={t(
          'address.host-and-rpc',
          'The host and RPC port ({{port}} by default), several of them with commas between, or a JDBC URL.',
          { port: DEFAULT_PORT }
        )}
        disabled={options.readOnly}
        invalid={isUnclear}
        error={unclearAddress()}
      >
        <Input
          id={useId()}
          autoComplete="off"
          spellCheck={false}
          placeholder={inherited ?? `jdbc:iotdb://localhost:${DEFAULT_PORT}/`}
          value={edit && (editing || isUnclear) ? edit.text : stored}
          onChange={onChange}
          onBlur={() => setEditing(false)}
        />
      </Field>
      {inherited && (
        <Alert severity="info" title={t('address.this-address-comes', 'This address comes from earlier settings')}>
          {t(
            'address.inherited',
            'The data source has no address of its own, so it connects to {{inherited}}. Change it if IoTDB’s RPC service listens elsewhere.',
            { inherited }
          )}
        </Alert>
      )}
      {edit && (
        <PasswordNotice
          edit={edit}
          hasNewPassword={options.secureJsonData?.password !== edit.original.secureJsonData?.password}
        />
      )}
      {edit && edit.found.dropped.length > 0 && (
        <Alert
          severity="info"
          title={t('address.saved-without', 'Saved without {{dropped}}', { dropped: edit.found.dropped.join(' and ') })}
        >
          {t(
            'address.every-viewer-can-read',
            'Every viewer can read the address. Java key stores are not read: paste certificates under TLS.'
          )}
        </Alert>
      )}
    </>
  );
}
