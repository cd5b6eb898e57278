import {
  LocalValueVariable,
  SceneByVariableRepeater,
  SceneCSSGridItem,
  SceneCSSGridLayout,
  SceneReactObject,
  SceneVariableSet,
  type SceneObject,
} from '@grafana/scenes';
import { Box, Text } from '@grafana/ui';
import React from 'react';
import type { DashboardModel, PanelModel } from './model';
import { createDashboardPanel } from './panel';

// Grafana's grid: 24 columns, and rows of 30 pixels with 8 between them.
const ROW = 30;
const GAP = 8;

function repeated(panel: PanelModel, name: string, rows: number, dashboard: DashboardModel): SceneObject {
  const perRow = panel.repeatDirection === 'v' ? 1 : (panel.maxPerRow ?? 4);
  const { multi, includeAll } = dashboard.templating?.list?.find((variable) => variable.name === name) ?? {};
  return new SceneByVariableRepeater({
    variableName: name,
    body: new SceneCSSGridLayout({
      templateColumns: `repeat(auto-fit, minmax(calc(${100 / perRow}% - ${GAP}px), 1fr))`,
      autoRows: `${rows * (ROW + GAP) - GAP}px`,
      children: [],
    }),
    getLayoutChild: ({ value, label }) => {
      const own = new LocalValueVariable({ name, value, text: label, isMulti: multi, includeAll });
      const $variables = new SceneVariableSet({ variables: [own] });
      return new SceneCSSGridItem({ body: createDashboardPanel(panel, { $variables }) });
    },
  });
}

function heading(title?: string): SceneObject {
  return new SceneReactObject({
    reactNode: (
      <Box paddingTop={1}>
        <Text element="h2" variant="h5">
          {title ?? ''}
        </Text>
      </Box>
    ),
  });
}

export function createGrid(dashboard: DashboardModel): SceneCSSGridLayout {
  const children = (dashboard.panels ?? []).map((panel) => {
    const { x, w, h } = panel.gridPos ?? { x: 0, w: 24, h: 8 };
    if (panel.type === 'row') {
      return new SceneCSSGridItem({ gridColumn: '1 / -1', body: heading(panel.title) });
    }
    return new SceneCSSGridItem({
      gridColumn: panel.repeat && panel.repeatDirection !== 'v' ? '1 / -1' : `${x + 1} / span ${w}`,
      gridRow: `span ${h}`,
      body: panel.repeat ? repeated(panel, panel.repeat, h, dashboard) : createDashboardPanel(panel),
    });
  });
  return new SceneCSSGridLayout({
    templateColumns: 'repeat(24, minmax(0, 1fr))',
    autoRows: `minmax(${ROW}px, auto)`,
    children,
  });
}
