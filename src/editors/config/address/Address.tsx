import { t } from '@grafana/i18n';
import { Alert, Field, Input } from '@grafana/ui';
import React, { type FormEvent, useId, useState } from 'react';

import { leaveToInputMethod } from '../../../components';
import { DEFAULT_PORT } from '../../../model';
import { inheritedAddress, readStored, type SectionProps, storedText } from '../settings';
import { notSaved } from '../useCheckedText';
import { type AddressEdit, editAddress } from './edit';
import { Notices, problemText } from './Notices';
import { holdsMore } from './read';

function shown(stored: unknown): string {
  const found = readStored(stored);
  return holdsMore(found) ? found.address : storedText(stored);
}

export function Address({ options, onOptionsChange }: SectionProps) {
  const [edit, setEdit] = useState<AddressEdit>();
  // While the user is typing, most texts are not an address yet. Once it is tidied, the field shows what is saved.
  const [stage, setStage] = useState<'typing' | 'typed' | 'pasted' | 'tidied'>('tidied');
  const { address } = options.jsonData;
  const inherited = storedText(address) ? undefined : inheritedAddress(options);
  const stored = address === undefined ? (inherited ?? '') : shown(address);
  const draft = stage === 'tidied' ? undefined : edit;
  const problem = edit && stage !== 'typing' ? problemText(edit) : undefined;

  const onChange = ({ currentTarget, nativeEvent }: FormEvent<HTMLInputElement>) => {
    const input = nativeEvent instanceof InputEvent ? nativeEvent : undefined;
    const isDeletion = Boolean(input?.inputType.startsWith('delete'));
    const next = editAddress(options, { text: currentTarget.value, isDeletion }, draft);
    setEdit(next.edit);
    setStage(isDeletion || input?.data?.length === 1 ? 'typing' : 'pasted');
    onOptionsChange(next.settings);
  };

  // Typed text stays. If `?password=` went away, the password that is entered next would name the database.
  const onLeave = () => {
    if (stage === 'typing') {
      setStage('typed');
    } else if (stage === 'pasted' && edit?.found.password) {
      setStage('tidied');
    }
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
        invalid={Boolean(problem)}
        error={problem && notSaved(problem)}
      >
        <Input
          id={useId()}
          autoComplete="off"
          spellCheck={false}
          placeholder={inherited ?? `jdbc:iotdb://localhost:${DEFAULT_PORT}/`}
          value={draft?.text ?? stored}
          onChange={onChange}
          onBlur={onLeave}
          onKeyDownCapture={leaveToInputMethod}
          onKeyDown={(event) => event.key === 'Enter' && onLeave()}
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
      {edit && <Notices edit={edit} />}
    </>
  );
}
