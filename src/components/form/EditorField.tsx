import React, { type ReactNode, useId } from 'react';

import { css, cx } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { useStyles2 } from '@grafana/ui';

import { FieldHelp } from './FieldHelp';

/** What ties a control to its label. */
export interface Labelled {
  id: string;
  'aria-labelledby': string;
}

interface Props {
  label: string;
  tooltip?: string;
  /** The label is for screen readers alone. */
  hideLabel?: boolean;
  /** In grid units, or `fill` for a line of its own. The field shrinks where there is less room. */
  width?: number | 'fill';
  /** The width is the least one, as for a picker of several values. */
  grows?: boolean;
  children: (control: Labelled) => ReactNode;
}

export function EditorField({ label, tooltip, hideLabel, width, grows, children }: Props) {
  const id = useId();
  const styles = useStyles2(getStyles, width, grows);
  return (
    <div className={styles.field}>
      <div className={cx(styles.heading, hideLabel && styles.hidden)}>
        <label id={`${id}-label`} htmlFor={id}>
          {label}
        </label>
        {tooltip && <FieldHelp label={label} tooltip={tooltip} />}
      </div>
      <div className={styles.control}>{children({ id, 'aria-labelledby': `${id}-label` })}</div>
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2, width: Props['width'], grows?: boolean) => ({
  field: css({
    position: 'relative',
    width: width === 'fill' ? '100%' : width && theme.spacing(width),
    maxWidth: '100%',
    minWidth: 0,
    ...(grows && typeof width === 'number' && { width: 'auto', minWidth: `min(100%, ${theme.spacing(width)})` }),
  }),
  heading: css({
    display: 'flex',
    alignItems: 'center',
    gap: theme.spacing(0.5),
    marginBottom: theme.spacing(0.5),
    fontSize: theme.typography.bodySmall.fontSize,
    fontWeight: theme.typography.fontWeightMedium,
    lineHeight: theme.typography.bodySmall.lineHeight,
  }),
  hidden: css({ position: 'absolute', width: 1, height: 1, overflow: 'hidden', clipPath: 'inset(50%)' }),
  control: css({ display: 'flex', flexDirection: 'column', justifyContent: 'center', minHeight: theme.spacing(4) }),
});
