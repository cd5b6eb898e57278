import React from 'react';

import { Input } from '@grafana/ui';

import { useDraft } from '../useDraft';
import type { Labelled } from './EditorField';
import { leaveToInputMethod } from './inputMethod';
import { Problem } from './Problem';

interface Props extends Labelled {
  value?: string;
  placeholder?: string;
  /** In grid units. By default it fills its field. */
  width?: number;
  /** Why a text cannot be stored, if it cannot. */
  check?: (text: string) => string | undefined;
  /** Called on Enter and on leaving the box, only for a change. An empty box gives undefined. */
  onChange: (value: string | undefined) => void;
}

export function TextBox({ value = '', check, onChange, ...input }: Props) {
  const [text, setText] = useDraft(value);
  const problem = text.trim() === '' ? undefined : check?.(text.trim());
  const commit = () => {
    if (text !== value && !problem) {
      onChange(text.trim() || undefined);
    }
  };
  return (
    <>
      <Input
        {...input}
        value={text}
        invalid={Boolean(problem)}
        spellCheck={false}
        autoComplete="off"
        onChange={(event) => setText(event.currentTarget.value)}
        onBlur={commit}
        onKeyDownCapture={leaveToInputMethod}
        onKeyDown={(event) => {
          if (event.key === 'Enter') {
            // Variable editors sit in a form, which Enter would submit.
            event.preventDefault();
            commit();
          }
        }}
      />
      <Problem text={problem} />
    </>
  );
}
