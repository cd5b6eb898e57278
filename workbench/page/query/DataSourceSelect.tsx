import type { DataSourceRef } from '@grafana/data';
import { getDataSourceSrv, getTemplateSrv, type GetDataSourceListFilters } from '@grafana/runtime';
import { Combobox, InlineField } from '@grafana/ui';
import React, { useId } from 'react';
import { session } from '../session';

interface Props {
  value?: DataSourceRef | null;
  onChange: (ref: DataSourceRef) => void;
  /** A data source is offered only for what its plugin.json declares. */
  filters: GetDataSourceListFilters;
}

export function DataSourceSelect({ value, onChange, filters }: Props) {
  const id = useId();
  const sources = getDataSourceSrv().getList(filters);
  const variables = getTemplateSrv()
    .getVariables()
    .filter(({ type }) => type === 'datasource');
  return (
    <InlineField label="Data source" htmlFor={id}>
      <Combobox
        id={id}
        width={28}
        options={[
          ...sources.map(({ name, uid }) => ({ label: name, value: uid })),
          ...variables.map(({ name }) => ({ value: `\${${name}}` })),
        ]}
        value={getDataSourceSrv().getInstanceSettings(value)?.uid ?? null}
        onChange={(option) => onChange({ type: session.plugin.id, uid: option.value })}
      />
    </InlineField>
  );
}

/** The reference that a query stores: the named data source's, or the default one's. */
export function referenceTo(wanted?: DataSourceRef | string | null): DataSourceRef {
  const uid = getDataSourceSrv().getInstanceSettings(wanted)?.uid;
  return { type: session.plugin.id, uid: uid ?? (typeof wanted === 'string' ? wanted : wanted?.uid) };
}
