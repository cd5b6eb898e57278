import React, { type KeyboardEvent, useId, useRef, useState } from 'react';

import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { t } from '@grafana/i18n';
import { FilterInput, useStyles2 } from '@grafana/ui';

import type { Api } from '../../api';
import { leaveToInputMethod } from '../form/inputMethod';
import { Problem } from '../form/Problem';
import { covers } from '../paths/covers';
import { useAsync } from '../useAsync';
import { keyEffect } from './keys';
import type { Row } from './rows';
import { TreeRow } from './TreeRow';
import { useLatestValues } from './useLatestValues';
import { useSearch } from './useSearch';
import { useTree } from './useTree';

interface Props {
  api: Api;
  /** The chosen paths and patterns. */
  selected: string[];
  onToggle: (path: string) => void;
}

/** A searchable tree of databases, devices and series. */
export function SeriesBrowser({ api, selected, onToggle }: Props) {
  const styles = useStyles2(getStyles);
  const id = useId();
  const list = useRef<HTMLDivElement>(null);
  const [text, setText] = useState('');
  const tree = useTree(api);
  const search = useSearch(api, text.trim());
  const { rows, expand } = text.trim() ? search : tree;
  const latest = useLatestValues(api, rows);

  const precision = useAsync(true, () => api.server()).value?.precision;
  const patternOver = ({ node, path }: Row) =>
    node?.kind === 'series' && !selected.includes(path) ? selected.find((pattern) => covers(pattern, path)) : undefined;

  // When the active row goes, as "Show more" does, the row that takes its place is active.
  const [active, setActive] = useState({ id: '', index: 0 });
  const kept = rows.findIndex((row) => row.id === active.id && row.role !== 'load');
  const index = kept >= 0 ? kept : Math.min(active.index, rows.length - 1);

  const activate = (row: Row, at: number) => {
    setActive({ id: row.role === 'load' ? '' : row.id, index: at });
    if (row.role === 'pick' && !patternOver(row)) {
      onToggle(row.path);
    } else if (row.role === 'branch' || row.role === 'load') {
      expand(row);
    }
  };

  const onTreeKey = (event: KeyboardEvent) => {
    const effect = event.ctrlKey || event.metaKey || event.altKey ? undefined : keyEffect(event.key, rows, index);
    if (!effect) {
      return;
    }
    // Grafana listens for single letters as shortcuts.
    event.preventDefault();
    event.stopPropagation();
    if (effect === 'activate') {
      activate(rows[index], index);
    } else {
      setActive({ id: rows[effect.move].id, index: effect.move });
      list.current?.children[effect.move].scrollIntoView({ block: 'nearest' });
    }
  };

  const onSearchKey = (event: KeyboardEvent) => {
    if (event.key === 'ArrowDown' || event.key === 'Enter') {
      event.preventDefault();
      list.current?.focus();
    }
  };

  return (
    <div className={styles.browser}>
      <FilterInput
        aria-label={t('series-browser.search-series', 'Search series')}
        placeholder={t(
          'series-browser.search-names-and',
          'Search names and descriptions, or type a pattern such as root.**.temp'
        )}
        escapeRegex={false}
        value={text}
        onChange={(typed) => {
          setText(typed);
          setActive({ id: '', index: 0 });
        }}
        onKeyDownCapture={leaveToInputMethod}
        onKeyDown={onSearchKey}
      />
      <div
        ref={list}
        role="tree"
        aria-label={t('series-browser.series-browser', 'Series browser')}
        aria-multiselectable
        aria-activedescendant={`${id}-${index}`}
        tabIndex={0}
        className={styles.tree}
        onKeyDown={onTreeKey}
      >
        {rows.map((row, at) => (
          <TreeRow
            key={row.id}
            id={`${id}-${at}`}
            row={row}
            active={at === index}
            selected={selected.includes(row.path)}
            coveredBy={patternOver(row)}
            precision={precision}
            latest={latest.values.get(row.path)}
            onClick={() => activate(row, at)}
          />
        ))}
      </div>
      <Problem text={latest.error} />
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  browser: css({ display: 'flex', flexDirection: 'column', gap: theme.spacing(0.5), containerType: 'inline-size' }),
  tree: css({
    maxHeight: theme.spacing(36),
    padding: theme.spacing(0.5, 0),
    overflowY: 'auto',
    background: theme.colors.background.primary,
    border: `1px solid ${theme.colors.border.weak}`,
    borderRadius: theme.shape.radius.default,
    // The active row carries the focus ring.
    '&:focus-visible': { outline: 'none', boxShadow: 'none' },
  }),
});
