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
      {(source) => (
        <DataSourcePluginContextProvider instanceSettings={getDataSourceSrv().getInstanceSettings(source.uid)!}>
          <ErrorBoundaryAlert>{children(source)}</ErrorBoundaryAlert>
        </DataSourcePluginContextProvider>
      )}
    </Await>
  );
}
