import { DataSourcePluginContextProvider, type DataSourceApi, type DataSourceRef } from '@grafana/data';
import { getDataSourceSrv } from '@grafana/runtime';
import { ErrorBoundaryAlert } from '@grafana/ui';
import React, { type ReactNode } from 'react';
import { Await } from '../layout/Await';

interface Props {
  reference?: DataSourceRef | null;
  children: (source: DataSourceApi) => ReactNode;
}

/** Loads a data source, and surrounds one of its editors with what Grafana does. */
export function WithDataSource({ reference, children }: Props) {
  return (
    <Await key={reference?.uid} load={() => getDataSourceSrv().get(reference)}>
      {(source) => {
        // A data source of another plugin has no settings here, and no editors.
        const settings = getDataSourceSrv().getInstanceSettings(source.uid);
        return (
          settings && (
            <DataSourcePluginContextProvider instanceSettings={settings}>
              <ErrorBoundaryAlert>{children(source)}</ErrorBoundaryAlert>
            </DataSourcePluginContextProvider>
          )
        );
      }}
    </Await>
  );
}
