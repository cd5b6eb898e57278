import { Alert, Field, Input, SecretInput } from '@grafana/ui';
import React, { useEffect, useId, useState } from 'react';

import { DEFAULT_PORT, SETTING_DEFAULTS } from '../../model';
import { type Parted, partCredentials } from './credentials';
import { Section, TextSetting } from './fields';
import { inheritedAddress, type SectionProps, withAddress, withPasswordsSecured, withSecret } from './settings';

function Address({ options, onOptionsChange }: SectionProps) {
  // The field shows what is typed until it loses the focus, but the settings never hold a password.
  const [typed, setTyped] = useState<string>();
  const [parted, setParted] = useState<Parted>();
  const { address } = options.jsonData;
  const inherited = address?.trim() ? undefined : inheritedAddress(options);

  return (
    <>
      <Field
        label="Address"
        description={`The host and RPC port (${DEFAULT_PORT} by default), several of them with commas between, or a JDBC URL.`}
        disabled={options.readOnly}
      >
        <Input
          id={useId()}
          autoComplete="off"
          spellCheck={false}
          placeholder={inherited ?? `jdbc:iotdb://localhost:${DEFAULT_PORT}/`}
          value={typed ?? (address === undefined ? (inherited ?? '') : partCredentials(address).address)}
          onChange={({ currentTarget: { value } }) => {
            setTyped(value);
            setParted(partCredentials(value));
            onOptionsChange(withAddress(options, value));
          }}
          onBlur={() => setTyped(undefined)}
        />
      </Field>
      {inherited && (
        <Alert severity="info" title="This address comes from earlier settings">
          The data source has no address of its own, so it connects to {inherited}. Change it if IoTDB’s RPC service
          listens elsewhere.
        </Alert>
      )}
      {parted?.password && (
        <Alert severity="info" title="The password was moved to its own field">
          Every viewer can read the address, so it is saved without the password.
        </Alert>
      )}
      {parted && parted.dropped.length > 0 && (
        <Alert severity="info" title={`Saved without ${parted.dropped.join(' and ')}`}>
          Every viewer can read the address. Java key stores are not read: paste certificates under TLS.
        </Alert>
      )}
    </>
  );
}

export function Connection(props: SectionProps) {
  const { options, onOptionsChange } = props;
  const [wasExposed] = useState(() => withPasswordsSecured(options) !== undefined);

  useEffect(() => {
    const secured = options.readOnly ? undefined : withPasswordsSecured(options);
    if (secured) {
      onOptionsChange(secured);
    }
  }, [options, onOptionsChange]);

  return (
    <Section title="Connection">
      {wasExposed && (
        <Alert severity="warning" title="Login details were stored where every viewer can read them">
          {options.readOnly
            ? 'In the provisioning file, move the password to secureJsonData and the user to jsonData.username.'
            : 'They are now in the fields below. Save the data source to keep them there, then change the password.'}
        </Alert>
      )}
      <Address {...props} />
      <TextSetting
        {...props}
        name="username"
        label="User"
        description="Panels only read, so a user who may only read is enough."
        placeholder={options.user || SETTING_DEFAULTS.username}
      />
      <Field label="Password" disabled={options.readOnly}>
        <SecretInput
          id={useId()}
          autoComplete="new-password"
          isConfigured={Boolean(options.secureJsonFields?.password)}
          value={options.secureJsonData?.password ?? ''}
          onChange={(event) => onOptionsChange(withSecret(options, 'password', event.currentTarget.value))}
          onReset={() => onOptionsChange(withSecret(options, 'password', ''))}
        />
      </Field>
    </Section>
  );
}
