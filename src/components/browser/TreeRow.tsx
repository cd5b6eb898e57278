import React from 'react';

import { css, cx } from '@emotion/css';
import { dateTimeFormat, dateTimeFormatTimeAgo, type GrafanaTheme2 } from '@grafana/data';
import { t } from '@grafana/i18n';
import { Icon, type IconName, useStyles2 } from '@grafana/ui';

import type { LatestValue, ServerInfo, TreeNode } from '../../api';
import { detailsText } from '../detailsText';
import type { Row } from './rows';
import { valueText } from './valueText';

interface Props {
  id: string;
  row: Row;
  active: boolean;
  selected: boolean;
  /** A chosen pattern that matches the series. */
  coveredBy?: string;
  latest?: LatestValue;
  precision?: ServerInfo['precision'];
  onClick: () => void;
}

const ICONS: Partial<Record<TreeNode['kind'], IconName>> = { database: 'database', branch: 'folder', device: 'cube' };

export function TreeRow({ id, row, active, selected: chosen, coveredBy, latest, precision, onClick }: Props) {
  const styles = useStyles2(getStyles);
  const { role, node, level, open } = row;
  const selected = chosen || coveredBy !== undefined;
  const value = latest && node && valueText(latest.value, node, precision);
  const icon = node && ICONS[node.kind];
  return (
    <div
      id={id}
      role="treeitem"
      aria-level={level}
      aria-expanded={open}
      aria-selected={role === 'pick' ? selected : undefined}
      aria-disabled={coveredBy !== undefined || undefined}
      title={
        coveredBy &&
        t('tree-row.pattern-includes-this', 'The pattern {{coveredBy}} includes this series.', { coveredBy })
      }
      data-active={active}
      className={cx(styles.row, styles[role], row.failed && styles.failed)}
      style={{ paddingLeft: 8 + (level - 1) * 16 }}
      onClick={onClick}
    >
      {role === 'branch' && <Icon name={open ? 'angle-down' : 'angle-right'} className={styles.icon} />}
      {icon && <Icon name={icon} size="sm" className={styles.icon} />}
      {role === 'pick' && (
        <span className={cx(styles.box, selected && styles.ticked, coveredBy && styles.covered)}>
          {selected && <Icon name="check" size="sm" />}
        </span>
      )}
      <span className={styles.name}>
        {row.label}
        {node?.alias && <span className={styles.aside}> {node.alias}</span>}
        {detailsText(node) && <span className={styles.aside}> {detailsText(node)}</span>}
        {node?.description && <span className={styles.aside}> {node.description}</span>}
      </span>
      {node?.kind === 'series' && (
        <>
          <span className={styles.value} title={value}>
            {value}
          </span>
          <span className={styles.age} title={latest && dateTimeFormat(latest.time)}>
            {latest && dateTimeFormatTimeAgo(latest.time)}
          </span>
          <span className={styles.type}>{node.type}</span>
        </>
      )}
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => {
  const small = { color: theme.colors.text.secondary, fontSize: theme.typography.bodySmall.fontSize };
  const oneLine = { overflow: 'hidden', textOverflow: 'ellipsis', whiteSpace: 'nowrap' } as const;
  const clickable = { cursor: 'pointer', '&:hover': { background: theme.colors.action.hover } };
  return {
    row: css({
      display: 'flex',
      alignItems: 'center',
      gap: theme.spacing(0.75),
      minHeight: theme.spacing(3.5),
      // In a wide editor, a value stays within a glance of its name.
      paddingRight: `max(${theme.spacing(1)}, 100% - ${theme.spacing(100)})`,
      '[role="tree"]:focus-visible &[data-active="true"]': {
        outline: `2px solid ${theme.colors.primary.border}`,
        outlineOffset: -2,
      },
    }),
    branch: css(clickable),
    pick: css(clickable),
    load: css(clickable, small, { color: theme.colors.text.link }),
    note: css(small),
    failed: css({ color: theme.colors.error.text }),
    icon: css({ flexShrink: 0, color: theme.colors.text.secondary }),
    box: css({
      display: 'grid',
      placeContent: 'center',
      flexShrink: 0,
      width: theme.spacing(2),
      height: theme.spacing(2),
      border: `1px solid ${theme.colors.border.strong}`,
      borderRadius: 3,
    }),
    ticked: css({ background: theme.colors.primary.main, color: theme.colors.primary.contrastText, border: 0 }),
    covered: css({ opacity: 0.5 }),
    name: css({ flex: 1, minWidth: 0, whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }),
    aside: css(small, { marginLeft: theme.spacing(0.5) }),
    value: css(oneLine, { maxWidth: '30%', fontVariantNumeric: 'tabular-nums' }),
    age: css(small, oneLine, {
      width: theme.spacing(15),
      textAlign: 'right',
      '@container (max-width: 560px)': { display: 'none' },
    }),
    type: css(small, { width: theme.spacing(9), flexShrink: 0, textAlign: 'right' }),
  };
};
