import React from 'react';

import { t } from '@grafana/i18n';

import { plainText } from '../../model';
import type { Labelled } from './EditorField';
import { TextBox } from './TextBox';

interface Props extends Labelled {
  value?: number;
  min: number;
  placeholder?: string;
  onChange: (value: number | undefined) => void;
}

/** A box for a whole number. */
export function NumberBox({ value, min, onChange, ...box }: Props) {
  return (
    <TextBox
      {...box}
      value={value?.toString()}
      check={(text) =>
        /^\d{1,15}$/.test(plainText(text)) && Number(plainText(text)) >= min
          ? undefined
          : t('number-box.use-digits-only', 'Use digits only, from {{min}} up.', { min })
      }
      onChange={(text) => onChange(text === undefined ? undefined : Number(plainText(text)))}
    />
  );
}
