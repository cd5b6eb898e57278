import { LoadingState, type PanelProps } from '@grafana/data';
import React, { type ComponentType } from 'react';
import { Messages } from './Messages';
import { Placeholder } from './Placeholder';
import { TableView } from './TableView';

export interface FrameOptions {
  tableView?: boolean;
}

/** Adds what all panels have: the table view, and what shows when there is nothing to draw. */
export function framed<Options>(Panel: ComponentType<PanelProps<Options>>): ComponentType<PanelProps> {
  function Content(props: PanelProps) {
    const { data, options, fieldConfig } = props;
    if (options.tableView) {
      return <TableView data={data} />;
    }
    if (data.series.some((frame) => frame.length > 0)) {
      return <Panel {...props} />;
    }
    if (data.state === LoadingState.Error) {
      return <Messages data={data} />;
    }
    return <Placeholder text={fieldConfig.defaults.noValue ?? 'No data'} />;
  }

  return function Framed(props) {
    const { width, height, data, options } = props;
    const overflow = options.tableView || data.state === LoadingState.Error ? 'auto' : undefined;
    return (
      <div style={{ width, height, overflow }} data-panel-state={data.state}>
        <Content {...props} />
      </div>
    );
  };
}
