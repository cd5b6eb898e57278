import React, { useEffect, useLayoutEffect, useRef } from 'react';

import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Icon, useStyles2 } from '@grafana/ui';

import type { OptionListState } from './useOptionList';

export interface ListedOption {
  label: string;
  description?: string;
  chosen?: boolean;
}

interface Props<T> {
  state: OptionListState;
  label: string;
  open: boolean;
  options: T[];
  /** A line below the options, which cannot be chosen. */
  note?: string;
  onChoose: (option: T) => void;
}

/** In pixels. */
const PAGE_MARGIN = 16;

/** The list that drops down from a text box. Its parent must be positioned. */
export function OptionList<T extends ListedOption>({ state, label, open, options, note, onChoose }: Props<T>) {
  const styles = useStyles2(getStyles);
  const menu = useRef<HTMLDivElement>(null);
  const { id, highlighted } = state;

  useEffect(() => {
    if (open) {
      menu.current?.querySelector('[aria-selected="true"]')?.scrollIntoView({ block: 'nearest' });
    }
  }, [open, highlighted]);

  // A list that is wider than its box would run off the page at the end of a row.
  useLayoutEffect(() => {
    if (open && menu.current) {
      const { style } = menu.current;
      style.left = '';
      const { left, right } = menu.current.getBoundingClientRect();
      const excess = right + PAGE_MARGIN - document.documentElement.clientWidth;
      style.left = `${-Math.max(0, Math.min(excess, left))}px`;
    }
  });

  return (
    // A press on the list must not take the focus from the box.
    <div ref={menu} className={styles.menu} hidden={!open} onMouseDown={(event) => event.preventDefault()}>
      <ul id={id} role="listbox" aria-label={label} tabIndex={-1} className={styles.list}>
        {(open ? options : []).map((option, at) => (
          <li
            key={at}
            id={`${id}-${at}`}
            role="option"
            aria-selected={at === highlighted}
            aria-checked={option.chosen}
            className={styles.option}
            onClick={() => onChoose(option)}
          >
            <span>
              {option.label} {option.chosen && <Icon name="check" size="sm" />}
            </span>{' '}
            <span className={styles.description}>{option.description}</span>
          </li>
        ))}
      </ul>
      {open && note && (
        <div role="status" className={styles.note}>
          {note}
        </div>
      )}
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => {
  const small = { color: theme.colors.text.secondary, fontSize: theme.typography.bodySmall.fontSize };
  return {
    menu: css({
      position: 'absolute',
      top: `calc(100% + ${theme.spacing(0.5)})`,
      left: 0,
      zIndex: theme.zIndex.dropdown,
      width: 'max-content',
      minWidth: `min(100%, ${theme.spacing(60)})`,
      maxWidth: `min(${theme.spacing(60)}, max(100%, 45vw))`,
      background: theme.components.dropdown.background,
      border: `1px solid ${theme.colors.border.weak}`,
      borderRadius: theme.shape.radius.default,
      boxShadow: theme.shadows.z3,
    }),
    list: css({ maxHeight: theme.spacing(30), margin: 0, padding: 0, overflowY: 'auto', listStyle: 'none' }),
    option: css({
      display: 'flex',
      flexWrap: 'wrap',
      justifyContent: 'space-between',
      alignItems: 'baseline',
      gap: theme.spacing(0, 2),
      padding: theme.spacing(0.5, 1),
      cursor: 'pointer',
      overflowWrap: 'anywhere',
      '&:hover, &[aria-selected="true"]': { background: theme.colors.action.focus },
    }),
    description: css(small),
    note: css(small, { padding: theme.spacing(0.5, 1) }),
  };
};
