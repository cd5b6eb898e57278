import { t } from '@grafana/i18n';
import { type FormEvent, useState } from 'react';

import { plainText } from '../../model';
import { storedText } from './settings';

/** The texts that a setting takes. */
export interface TextForm {
  isValid: (text: string) => boolean;
  /** What to enter in place of text that is not valid. */
  advice: string;
  toStored?: (text: string) => string | number;
  /** Keeps full-width characters and superscripts, which a series' name or a unit may hold. */
  isVerbatim?: boolean;
}

export const notSaved = (advice: string) => t('fields.not-saved', 'Not saved. {{advice}}', { advice });

/** Text that is not valid stays in the field and out of the settings, since it may be a pasted login. */
export function useCheckedText(value: unknown, form: TextForm, store: (value?: string | number) => void) {
  const { isValid, advice, toStored = String, isVerbatim } = form;
  const stored = storedText(value);
  const [draft, setDraft] = useState<{ text: string; stored: string }>();
  // A pasted address can set the user while this field holds other text.
  const typed = draft?.stored === stored ? draft.text : undefined;
  const text = typed ?? stored;

  const onChange = ({ currentTarget: { value } }: FormEvent<HTMLInputElement>) => {
    const trimmed = (isVerbatim ? value : plainText(value)).trim();
    const next = isValid(trimmed) ? toStored(trimmed) : undefined;
    setDraft({ text: value, stored: storedText(next) });
    store(next);
  };

  const isRefused = text.trim() !== '' && !isValid(stored);
  const problem = typed === undefined ? advice : notSaved(advice);
  return { text, onChange, problem: isRefused ? problem : undefined };
}
