import React, { useLayoutEffect, useRef, useState } from 'react';

import { t } from '@grafana/i18n';
import { Button, Stack } from '@grafana/ui';

import type { Api } from '../api';
import { SeriesBrowser } from './browser/SeriesBrowser';
import { PatternLine } from './paths/PatternLine';

export interface SeriesPickerProps {
  api: Api;
  value: string[];
  onChange: (patterns: string[]) => void;
}

/** The series of a query: picked from the browser, which is open while there are none, or typed. */
export function SeriesPicker({ api, value, onChange }: SeriesPickerProps) {
  const [browsing, setBrowsing] = useState(value.length === 0);
  const [typing, setTyping] = useState(false);
  const lines = typing ? [...value, ''] : value;

  // The last line's controls go away with it, and the focus would drop to the page.
  const typeButton = useRef<HTMLButtonElement>(null);
  const focusedAtRemoval = useRef<Element | null>(null);
  useLayoutEffect(() => {
    if (focusedAtRemoval.current?.isConnected === false) {
      typeButton.current?.focus();
    }
    focusedAtRemoval.current = null;
  }, [lines.length]);

  const toggle = (path: string) =>
    onChange(value.includes(path) ? value.filter((other) => other !== path) : [...value, path]);
  const replace = (index: number, pattern: string) => {
    focusedAtRemoval.current = pattern ? null : document.activeElement;
    if (index === value.length) {
      setTyping(false);
    }
    if (index < value.length || pattern !== '') {
      onChange([...value.slice(0, index), ...(pattern ? [pattern] : []), ...value.slice(index + 1)]);
    }
  };

  // The chosen series are listed below the browser, so that choosing one does not move the next from under the pointer.
  return (
    <Stack direction="column" gap={1} width="100%">
      <Stack gap={1} wrap="wrap">
        <Button
          type="button"
          variant="secondary"
          icon={browsing ? 'angle-down' : 'angle-right'}
          aria-expanded={browsing}
          onClick={() => setBrowsing(!browsing)}
        >
          {t('series-picker.browse-series', 'Browse series')}
        </Button>
        <Button
          ref={typeButton}
          type="button"
          variant="secondary"
          fill="text"
          icon="plus"
          onClick={() => setTyping(true)}
        >
          {t('series-picker.type-path', 'Type a path')}
        </Button>
      </Stack>
      {browsing && <SeriesBrowser api={api} selected={value} onToggle={toggle} />}
      {lines.map((pattern, index) => (
        <PatternLine
          key={index}
          api={api}
          pattern={pattern}
          label={t('series-picker.path', 'Path {{number}}', { number: index + 1 })}
          autoFocus={index === value.length}
          onChange={(changed) => replace(index, changed)}
        />
      ))}
    </Stack>
  );
}
