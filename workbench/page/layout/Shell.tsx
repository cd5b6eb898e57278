import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import {
  ErrorBoundaryAlert,
  Icon,
  IconButton,
  RadioButtonGroup,
  Stack,
  Text,
  useStyles2,
  useTheme2,
} from '@grafana/ui';
import React, { type PropsWithChildren } from 'react';
import { NavLink, useLocation } from 'react-router-dom';
import { preferences } from '../preferences';
import { session, type Role } from '../session';
import { Toasts } from './Toasts';

const ROLES: Role[] = ['Admin', 'Editor', 'Viewer'];

const SECTIONS = [
  { to: '/dashboards', label: 'Dashboards', icon: 'apps', roles: ROLES },
  { to: '/explore', label: 'Explore', icon: 'compass', roles: ['Admin', 'Editor'] as Role[] },
  { to: '/alerting/list', label: 'Alert rules', icon: 'bell', roles: ROLES },
  { to: '/connections/datasources', label: 'Data sources', icon: 'database', roles: ['Admin'] as Role[] },
] as const;

export function Shell({ children }: PropsWithChildren) {
  const styles = useStyles2(getStyles);
  const { pathname } = useLocation();
  const otherTheme = useTheme2().isDark ? 'light' : 'dark';
  return (
    <>
      <header className={styles.bar}>
        <Stack alignItems="center">
          <img src={`${session.plugin.baseUrl}/${session.plugin.info.logos.small}`} alt="" width={22} height={22} />
          <Text weight="medium">Workbench</Text>
        </Stack>
        <nav className={styles.nav}>
          {SECTIONS.filter(({ roles }) => roles.includes(session.role)).map(({ to, label, icon }) => (
            <NavLink key={to} to={to}>
              <Icon name={icon} /> {label}
            </NavLink>
          ))}
        </nav>
        <RadioButtonGroup
          aria-label="Role"
          size="sm"
          options={ROLES.map((role) => ({ label: role, value: role }))}
          value={session.role}
          onChange={preferences.setRole}
        />
        <IconButton
          name="adjust-circle"
          tooltip={`Use the ${otherTheme} theme`}
          onClick={() => preferences.setTheme(otherTheme)}
        />
      </header>
      <ErrorBoundaryAlert dependencies={[pathname]}>{children}</ErrorBoundaryAlert>
      <Toasts />
    </>
  );
}

const getStyles = ({ colors, spacing }: GrafanaTheme2) => ({
  bar: css({
    display: 'flex',
    flexWrap: 'wrap',
    alignItems: 'center',
    gap: spacing(0, 2),
    padding: spacing(0, 2),
    background: colors.background.primary,
    borderBottom: `1px solid ${colors.border.weak}`,
  }),
  nav: css({
    display: 'flex',
    flexGrow: 1,
    flexWrap: 'wrap',
    a: {
      display: 'flex',
      alignItems: 'center',
      gap: spacing(0.75),
      padding: spacing(1.25, 1.5),
      color: colors.text.secondary,
      '&:hover, &.active': { color: colors.text.primary },
      '&.active': { boxShadow: `inset 0 -2px ${colors.action.selectedBorder}` },
    },
  }),
});
