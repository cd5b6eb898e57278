import { t } from '@grafana/i18n';
import { Field, Input, SecretTextArea, Stack, Switch, Text } from '@grafana/ui';
import React, { type ComponentProps, type ReactNode, useId } from 'react';

import { type IoTDBOptions, type IoTDBSecrets, isOn, SETTING_DEFAULTS } from '../../model';
import { type SectionProps, withOptions, withSecret } from './settings';
import { type TextForm, useCheckedText } from './useCheckedText';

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
type CountName = 'timeout' | 'maxConnections' | 'maxValues';

interface TextProps extends FieldProps<TextName | CountName>, TextForm {
  input?: Pick<ComponentProps<typeof Input>, 'width' | 'inputMode' | 'suffix'>;
}

export function TextSetting(props: TextProps) {
  const { options, onOptionsChange, name, label, description, placeholder } = props;
  const { text, problem, onChange } = useCheckedText(options.jsonData[name], props, (value) =>
    onOptionsChange(withOptions(options, { [name]: value }))
  );
  return (
    <Field
      label={label}
      description={description}
      disabled={options.readOnly}
      invalid={Boolean(problem)}
      error={problem}
    >
      <Input
        {...props.input}
        id={useId()}
        autoComplete="off"
        value={text}
        placeholder={placeholder}
        onChange={onChange}
      />
    </Field>
  );
}

export function CountSetting({ unit, ...props }: FieldProps<CountName> & { unit?: string }) {
  return (
    <TextSetting
      {...props}
      placeholder={String(SETTING_DEFAULTS[props.name])}
      isValid={(text) => /^[1-9]\d{0,14}$/.test(text)}
      advice={t('fields.enter-whole-number', 'Enter a whole number above zero, in digits only.')}
      toStored={Number}
      input={{ width: 24, inputMode: 'numeric', suffix: unit }}
    />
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
        value={value ?? isOn(options.jsonData[name])}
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
