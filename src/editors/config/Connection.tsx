import { t } from '@grafana/i18n';
import { Alert, Field, SecretInput } from '@grafana/ui';
import React, { useEffect, useId, useState } from 'react';

import { SETTING_DEFAULTS } from '../../model';
import { Address } from './address/Address';
import { Section, TextSetting } from './fields';
import { effectiveAddress, type SectionProps, type Settings, withPasswordsSecured, withSecret } from './settings';
import { isUserName } from './values';

/** What to do about login details in `jsonData`. Undefined if there are none. */
function adviceOnExposure(settings: Settings): string | undefined {
  if (!withPasswordsSecured(settings)) {
    return undefined;
  }
  if (settings.readOnly) {
    return t(
      'connection.in-provisioning-file',
      'In the provisioning file, move the password to secureJsonData and the user to jsonData.username. Leave only hosts, ports and known parameters in the address.'
    );
  }
  const { problem, leftOut } = effectiveAddress(settings);
  if (problem || leftOut) {
    return t(
      'connection.text-in-address',
      'Text in the address was not understood, and was removed. Check the fields below and save. If it held a password, change that.'
    );
  }
  return t(
    'connection.it-was-removed',
    'It was removed from there. Check the fields below, save the data source, then change the password.'
  );
}

export function Connection(props: SectionProps) {
  const { options, onOptionsChange } = props;
  const [advice] = useState(() => adviceOnExposure(options));

  useEffect(() => {
    const secured = options.readOnly ? undefined : withPasswordsSecured(options);
    if (secured) {
      onOptionsChange(secured);
    }
  }, [options, onOptionsChange]);

  return (
    <Section title={t('connection.connection', 'Connection')}>
      {advice && (
        <Alert
          severity="warning"
          title={t('connection.login-may-be', 'A login may be stored where every viewer can read it')}
        >
          {advice}
        </Alert>
      )}
      <Address {...props} />
      <TextSetting
        {...props}
        name="username"
        isValid={isUserName}
        advice={t(
          'connection.enter-only-user',
          'Enter only the user’s name. The password and the address have their own fields.'
        )}
        label={t('connection.user', 'User')}
        description={t('connection.panels-only-read', 'Panels only read, so a user who may only read is enough.')}
        placeholder={options.user || SETTING_DEFAULTS.username}
      />
      <Field label={t('connection.password', 'Password')} disabled={options.readOnly}>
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
