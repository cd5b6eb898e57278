import { t } from '@grafana/i18n';
import { Field, Input, SecretTextArea, Stack, Switch, Text } from '@grafana/ui';
import React, { type ReactNode, useId } from 'react';

import { type IoTDBOptions, type IoTDBSecrets, isOn, SETTING_DEFAULTS } from '../../model';
import { type SectionProps, withOptions, withSecret } from './settings';

interface FieldProps<Name> extends SectionProps {
  name: Name;
  label: string;
  description?: ReactNode;
  placeholder?: string;
}

export function Section({ title, children }: { title: string; children: ReactNode }) {
  return (
    <Stack direction="column" gap={2}>
      <Text element="h3">{title}</Text>
      <div>{children}</div>
    </Stack>
  );
}

type TextName = 'username' | 'database' | 'timeInterval' | 'serverName';

export function TextSetting(props: FieldProps<TextName> & { error?: string }) {
  const { options, onOptionsChange, name, label, description, placeholder, error } = props;
  return (
    <Field label={label} description={description} disabled={options.readOnly} invalid={Boolean(error)} error={error}>
      <Input
        id={useId()}
        autoComplete="off"
        value={options.jsonData[name] ?? ''}
        placeholder={placeholder}
        onChange={(event) => onOptionsChange(withOptions(options, { [name]: event.currentTarget.value || undefined }))}
      />
    </Field>
  );
}

export function CountSetting(props: FieldProps<'timeout' | 'maxConnections' | 'maxValues'> & { unit?: string }) {
  const { options, onOptionsChange, name, label, description, unit } = props;
  const value = String(options.jsonData[name] ?? '');
  const isCount = (text: string) => /^[1-9]\d{0,14}$/.test(text.trim());
  // Text that is no number is stored as typed, so that the health check names it instead of a default taking over.
  const store = (text: string) => (isCount(text) ? Number(text) : text || undefined);
  return (
    <Field
      label={label}
      description={description}
      disabled={options.readOnly}
      invalid={value !== '' && !isCount(value)}
      error={t('fields.enter-whole-number', 'Enter a whole number above zero, in digits only.')}
    >
      <Input
        id={useId()}
        width={24}
        inputMode="numeric"
        value={value}
        placeholder={String(SETTING_DEFAULTS[name])}
        suffix={unit}
        onChange={(event) => onOptionsChange(withOptions(options, { [name]: store(event.currentTarget.value) }))}
      />
    </Field>
  );
}

type FlagName = keyof Pick<
  IoTDBOptions,
  | 'refreshCache'
  | 'tls'
  | 'tlsSkipVerify'
  | 'tlsAuth'
  | 'tlsAuthWithCACert'
  | 'enableSecureSocksProxy'
  | 'allowStatements'
  | 'allowJexl'
>;

/** `value` is for a switch that other settings can turn on. */
export function FlagSetting({
  options,
  onOptionsChange,
  name,
  label,
  description,
  value,
}: FieldProps<FlagName> & { value?: boolean }) {
  return (
    <Field label={label} description={description} disabled={options.readOnly}>
      <Switch
        id={useId()}
        value={value ?? isOn(options.jsonData[name], name === 'refreshCache' && SETTING_DEFAULTS.refreshCache)}
        onChange={(event) => onOptionsChange(withOptions(options, { [name]: event.currentTarget.checked }))}
      />
    </Field>
  );
}

export function PemSetting({ options, onOptionsChange, name, label, placeholder }: FieldProps<keyof IoTDBSecrets>) {
  return (
    <Field label={label} disabled={options.readOnly}>
      <SecretTextArea
        id={useId()}
        cols={80}
        rows={4}
        placeholder={placeholder}
        isConfigured={Boolean(options.secureJsonFields?.[name])}
        value={options.secureJsonData?.[name] ?? ''}
        onChange={(event) => onOptionsChange(withSecret(options, name, event.currentTarget.value))}
        onReset={() => onOptionsChange(withSecret(options, name, ''))}
      />
    </Field>
  );
}
