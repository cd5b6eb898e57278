import React, { type ReactNode, useId, useState } from 'react';

import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { clearButtonStyles, Icon, Stack, useStyles2 } from '@grafana/ui';

import { EditorRow } from './EditorRow';

interface Props {
  title: string;
  /** What is set inside, shown while collapsed. */
  summary?: string[];
  startOpen?: boolean;
  /** Buttons at the end of the heading. */
  actions?: ReactNode;
  children: ReactNode;
}

/** A band of the editor that collapses to one line. */
export function Collapsible({ title, summary = [], startOpen = false, actions, children }: Props) {
  const [open, setOpen] = useState(startOpen);
  const styles = useStyles2(getStyles);
  const id = useId();
  return (
    <EditorRow>
      <div className={styles.heading}>
        <button
          type="button"
          className={styles.toggle}
          aria-expanded={open}
          aria-controls={open ? id : undefined}
          onClick={() => setOpen(!open)}
        >
          <Icon name={open ? 'angle-down' : 'angle-right'} />
          <span className={styles.title}>{title}</span>
          {!open && <span className={styles.summary}>{summary.join(' · ')}</span>}
        </button>
        <Stack gap={0.5}>{actions}</Stack>
      </div>
      {open && (
        <div id={id} role="group" aria-label={title} className={styles.body}>
          {children}
        </div>
      )}
    </EditorRow>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  heading: css({ display: 'flex', alignItems: 'center', gap: theme.spacing(1), width: '100%' }),
  toggle: css(clearButtonStyles(theme), {
    display: 'flex',
    alignItems: 'center',
    gap: theme.spacing(0.5),
    flex: 1,
    // Without a width of its own, a long summary would widen the whole editor.
    width: 0,
    minHeight: theme.spacing(3),
    fontSize: theme.typography.bodySmall.fontSize,
    whiteSpace: 'nowrap',
    cursor: 'pointer',
  }),
  title: css({ fontWeight: theme.typography.fontWeightMedium }),
  summary: css({
    marginLeft: theme.spacing(1.5),
    color: theme.colors.text.secondary,
    overflow: 'hidden',
    textOverflow: 'ellipsis',
  }),
  body: css({ display: 'flex', flexWrap: 'wrap', gap: theme.spacing(1, 2), width: '100%' }),
});
