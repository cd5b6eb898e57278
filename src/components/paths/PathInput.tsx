import React, { type KeyboardEvent, useId, useRef, useState } from 'react';

import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Input, useStyles2 } from '@grafana/ui';

import type { Api } from '../../api';
import { useDraft } from '../useDraft';
import { type PathOption, usePathOptions } from './usePathOptions';

export interface PathInputProps {
  api: Api;
  value: string;
  /** Called on Enter, on choosing a series and on leaving the box, only for a change. */
  onChange: (path: string) => void;
  label: string;
  id?: string;
  placeholder?: string;
  autoFocus?: boolean;
  invalid?: boolean;
}

/** A box for a path that completes one node at a time. Grafana's Combobox cannot: it replaces the whole text. */
export function PathInput({
  api,
  value,
  onChange,
  label,
  placeholder = 'root.plant.*.temp',
  ...input
}: PathInputProps) {
  const styles = useStyles2(getStyles);
  const id = useId();
  const list = useRef<HTMLUListElement>(null);
  const [text, setText] = useDraft(value);
  const [open, setOpen] = useState(false);
  const [active, setActive] = useState<string>();
  const { options, partial } = usePathOptions(api, open ? text : undefined);
  const index = options.findIndex(({ path }) => path === active);

  const commit = (typed: string) => {
    const path = typed.trim().replace(/\.$/, '');
    setOpen(false);
    if (typed !== value) {
      setText(path);
    }
    if (typed !== value && path !== value) {
      onChange(path);
    }
  };
  const type = (typed: string) => {
    setText(typed);
    setActive(undefined);
    setOpen(true);
  };
  const choose = ({ path, branch }: PathOption) => (branch ? type(`${path}.`) : commit(path));

  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      const next = event.key === 'ArrowDown' ? (index + 1) % options.length : (index < 1 ? options.length : index) - 1;
      setOpen(true);
      setActive(options[next]?.path);
      list.current?.children[next]?.scrollIntoView({ block: 'nearest' });
    } else if (event.key === 'Enter' && options[index]) {
      choose(options[index]);
    } else if (event.key === 'Enter') {
      commit(text);
    } else if (event.key === 'Escape' && options.length > 0) {
      // Grafana would close the panel editor.
      event.stopPropagation();
      setOpen(false);
    } else {
      return;
    }
    event.preventDefault();
  };

  return (
    <div className={styles.anchor}>
      <Input
        {...input}
        role="combobox"
        aria-label={label}
        aria-autocomplete="list"
        aria-expanded={options.length > 0}
        aria-controls={id}
        aria-activedescendant={index < 0 ? undefined : `${id}-${index}`}
        autoComplete="off"
        spellCheck={false}
        placeholder={placeholder}
        value={text}
        onChange={(event) => type(event.currentTarget.value)}
        onFocus={() => setOpen(text === '')}
        onBlur={() => commit(text)}
        onKeyDown={onKeyDown}
      />
      {/* A press on the list must not take the focus from the box. */}
      <div className={styles.menu} hidden={options.length === 0} onMouseDown={(event) => event.preventDefault()}>
        <ul ref={list} id={id} role="listbox" aria-label="Next node" tabIndex={-1} className={styles.list}>
          {options.map((option, at) => (
            <li
              key={option.label}
              id={`${id}-${at}`}
              role="option"
              aria-selected={at === index}
              className={styles.option}
              onClick={() => choose(option)}
            >
              {option.label} <span className={styles.detail}>{option.detail}</span>
            </li>
          ))}
        </ul>
        {partial && <div className={styles.more}>There are more nodes. Keep typing to narrow the list.</div>}
      </div>
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => {
  const small = { color: theme.colors.text.secondary, fontSize: theme.typography.bodySmall.fontSize };
  return {
    anchor: css({ position: 'relative', flex: '1 1 auto', minWidth: 0 }),
    menu: css({
      position: 'absolute',
      top: `calc(100% + ${theme.spacing(0.5)})`,
      zIndex: theme.zIndex.dropdown,
      width: `min(100%, ${theme.spacing(60)})`,
      background: theme.components.dropdown.background,
      border: `1px solid ${theme.colors.border.weak}`,
      borderRadius: theme.shape.radius.default,
      boxShadow: theme.shadows.z3,
    }),
    list: css({ maxHeight: theme.spacing(30), margin: 0, padding: 0, overflowY: 'auto', listStyle: 'none' }),
    option: css({
      display: 'flex',
      justifyContent: 'space-between',
      alignItems: 'baseline',
      gap: theme.spacing(2),
      padding: theme.spacing(0.5, 1),
      cursor: 'pointer',
      overflowWrap: 'anywhere',
      '&:hover, &[aria-selected="true"]': { background: theme.colors.action.focus },
    }),
    detail: css(small, { flexShrink: 0 }),
    more: css(small, { padding: theme.spacing(0.5, 1) }),
  };
};
