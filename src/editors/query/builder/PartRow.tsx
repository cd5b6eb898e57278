import React, { type ReactNode } from 'react';

import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { IconButton, useStyles2 } from '@grafana/ui';

interface Props {
  removeLabel: string;
  onRemove: () => void;
  children: ReactNode;
}

/** The fields of one part of the query, and the button that removes it. */
export function PartRow({ removeLabel, onRemove, children }: Props) {
  const styles = useStyles2(getStyles);
  return (
    <div className={styles.row} data-part>
      {children}
      <RemoveButton label={removeLabel} onClick={onRemove} />
    </div>
  );
}

export function RemoveButton({ label, onClick }: { label: string; onClick: () => void }) {
  const styles = useStyles2(getStyles);
  return <IconButton className={styles.remove} name="trash-alt" type="button" tooltip={label} onClick={onClick} />;
}

const getStyles = (theme: GrafanaTheme2) => ({
  row: css({ display: 'flex', flexWrap: 'wrap', alignItems: 'flex-start', gap: theme.spacing(1), maxWidth: '100%' }),
  // Level with the boxes, below their labels.
  remove: css({ marginTop: theme.spacing(3.75) }),
});
