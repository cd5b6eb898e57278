import { css } from '@emotion/css';
import type { AdHocVariableFilter } from '@grafana/data';
import { AdHocFiltersVariable, VizPanel, type VizPanelState } from '@grafana/scenes';
import { IconButton } from '@grafana/ui';
import React from 'react';
import type { FrameOptions } from './framed';

/** A panel with a switch to its table view, and with its errors and notices in its header. */
export function createPanel(state: Partial<VizPanelState>): VizPanel {
  const panel: VizPanel = new VizPanel({
    ...state,
    // The header lists notices only where there is an inspector to open.
    extendPanelContext: (_, context) =>
      Object.assign(context, {
        onOpenInspector: () => showTable(panel, true),
        onAddAdHocFilter: (filter: AdHocVariableFilter) => addFilter(panel, filter),
      }),
  });
  panel.setState({ headerActions: <TableSwitch panel={panel} /> });
  return panel;
}

/** A click on a table's cell adds to the dashboard's ad hoc filters. */
function addFilter(panel: VizPanel, filter: AdHocVariableFilter): void {
  const variable = panel.getRoot().state.$variables?.state.variables.find((one) => one instanceof AdHocFiltersVariable);
  variable?.setState({ filters: [...variable.state.filters, filter] });
}

function showTable(panel: VizPanel, tableView: boolean): void {
  panel.onOptionsChange({ tableView });
}

// Narrow panels need the room for their titles.
const untilWanted = css({ 'section:not(:hover, :focus-within) &': { display: 'block', width: 0, overflow: 'hidden' } });

function TableSwitch({ panel }: { panel: VizPanel }) {
  const { tableView = false } = panel.useState().options as FrameOptions;
  return (
    <span className={tableView ? undefined : untilWanted}>
      <IconButton
        name="table"
        tooltip="Table view"
        aria-pressed={tableView}
        onClick={() => showTable(panel, !tableView)}
      />
    </span>
  );
}
