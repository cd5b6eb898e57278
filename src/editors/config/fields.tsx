import { t } from '@grafana/i18n';
import { Field, Input, SecretTextArea, Stack, Switch, Text } from '@grafana/ui';
import React, { type ComponentProps, type FormEvent, type ReactNode, useId, useState } from 'react';

import { type IoTDBOptions, type IoTDBSecrets, isOn, SETTING_DEFAULTS } from '../../model';
import { type SectionProps, storedText, withOptions, withSecret } from './settings';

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

export const notSaved = (advice: string) => t('fields.not-saved', 'Not saved. {{advice}}', { advice });

type TextName = 'username' | 'database' | 'timeInterval' | 'serverName';
type CountName = 'timeout' | 'maxConnections' | 'maxValues';

interface TextProps extends FieldProps<TextName | CountName> {
  isValid: (text: string) => boolean;
  /** What to enter in place of text that is not valid. */
  advice: string;
  toStored?: (text: string) => string | number;
  input?: Pick<ComponentProps<typeof Input>, 'width' | 'inputMode' | 'suffix'>;
}

/** Text that is not valid stays in the field and out of the settings, since it may be a pasted login. */
export function TextSetting(props: TextProps) {
  const { options, onOptionsChange, name, label, description, placeholder, isValid, advice, toStored = String } = props;
  const stored = storedText(options.jsonData[name]);
  const [draft, setDraft] = useState<{ text: string; stored: string }>();
  // A pasted address can set the user while this field holds other text.
  const typed = draft?.stored === stored ? draft.text : undefined;
  const text = typed ?? stored;

  const onChange = ({ currentTarget: { value } }: FormEvent<HTMLInputElement>) => {
    const trimmed = value.normalize('NFKC').trim();
    const next = isValid(trimmed) ? toStored(trimmed) : undefined;
    setDraft({ text: value, stored: storedText(next) });
    onOptionsChange(withOptions(options, { [name]: next }));
  };

  return (
    <Field
      label={label}
      description={description}
      disabled={options.readOnly}
      invalid={text.trim() !== '' && !isValid(stored)}
      error={typed === undefined ? advice : notSaved(advice)}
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
