import React, { type KeyboardEvent, useLayoutEffect, useRef, useState } from 'react';

import { css } from '@emotion/css';
import { t } from '@grafana/i18n';
import { Input } from '@grafana/ui';

import { type Labelled, OptionList, useDraft, useOptionList } from '../../../../components';
import type { Completion } from './completions';
import { wordBefore } from './formulaText';

interface Props extends Labelled {
  value?: string;
  placeholder: string;
  autoFocus: boolean;
  invalid: boolean;
  completions: Completion[];
  /** Called on Enter and on leaving the box, only for a change. */
  onChange: (expression: string) => void;
}

const MOST_SHOWN = 100;

/** A box that completes the word at the caret. Enter takes a completion only after an arrow key has reached it. */
export function FormulaInput({ value = '', completions, onChange, ...input }: Props) {
  const [text, setText] = useDraft(value);
  // The caret's place, while the list is open.
  const [caret, setCaret] = useState<number>();
  const box = useRef<HTMLInputElement>(null);
  const nextCaret = useRef<number>(undefined);

  const word = caret === undefined ? undefined : wordBefore(text, caret);
  const begun = word?.replace(/^`/, '').toLowerCase();
  const fitting = completions.filter(
    ({ label, text, keywords = [] }) =>
      begun !== undefined &&
      text !== word &&
      // A partner's label is not yet its name.
      (label !== word || keywords.length > 0) &&
      [label, ...keywords].some((start) => start.toLowerCase().startsWith(begun))
  );
  const options = fitting.slice(0, MOST_SHOWN);
  const list = useOptionList(
    options.map((option) => option.text),
    options.length > 0
  );

  useLayoutEffect(() => {
    if (nextCaret.current !== undefined) {
      box.current?.setSelectionRange(nextCaret.current, nextCaret.current);
      nextCaret.current = undefined;
    }
  });

  const commit = () => {
    setCaret(undefined);
    if (text.trim() !== value) {
      onChange(text.trim());
    }
  };
  const choose = (completion: Completion) => {
    const end = caret ?? text.length;
    const head = text.slice(0, end - (word?.length ?? 0)) + completion.text;
    setText(head + text.slice(end));
    nextCaret.current = head.length;
    setCaret(completion.text.endsWith('(') ? head.length : undefined);
    list.reset();
  };

  const onKeyDown = (event: KeyboardEvent<HTMLInputElement>) => {
    if (list.move(event) || (event.ctrlKey && event.key === ' ')) {
      setCaret(event.currentTarget.selectionStart ?? text.length);
    } else if ((event.key === 'Enter' || event.key === 'Tab') && list.reached >= 0) {
      choose(options[list.reached]);
    } else if (event.key === 'Tab' && !event.shiftKey && word && options.length > 0) {
      choose(options[0]);
    } else if (event.key === 'Enter') {
      commit();
    } else if (event.key === 'Escape' && options.length > 0) {
      // Grafana would close the panel editor.
      event.stopPropagation();
      setCaret(undefined);
    } else {
      if (/^(Arrow(Left|Right)|Home|End)$/.test(event.key)) {
        setCaret(undefined);
      }
      return;
    }
    event.preventDefault();
  };

  return (
    <div className={anchor}>
      <Input
        {...input}
        {...list.input}
        ref={box}
        value={text}
        onChange={({ currentTarget }) => {
          const place = currentTarget.selectionStart ?? 0;
          setText(currentTarget.value);
          setCaret(
            wordBefore(currentTarget.value, place) || currentTarget.value[place - 1] === '(' ? place : undefined
          );
          list.reset();
        }}
        onClick={() => setCaret(text === '' ? 0 : undefined)}
        onBlur={commit}
        onKeyDown={onKeyDown}
      />
      <OptionList
        state={list}
        label={t('formula-input.signals-and-functions', 'Signals and functions')}
        open={options.length > 0}
        options={options}
        onChoose={choose}
      />
    </div>
  );
}

const anchor = css({ position: 'relative' });
