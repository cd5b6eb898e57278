import React, { type ReactNode } from 'react';

import { Switch } from '@grafana/ui';

import { EditorField, Collapsible, Picker, TextBox, ZONE_OPTIONS } from '../../components';
import { hasRows } from '../../model';
import { feedsPanel, type PartProps } from './edit';
import { optionSummary } from './optionSummary';

const LEGEND_HELP = {
  tree: 'A template for series names, of {{device}}, {{measurement}}, {{aggregate}}, {{alias}}, {{unit}}, tags, attributes such as {{description}}, and nodes of the path, such as {{2}}.',
  table: 'A template for series names, of {{measurement}}, {{aggregate}} and tag columns, such as {{site}}.',
};

/** The collapsed options. Those of the builder alone come in as children. */
export function Options({ query, edit, inRule, children }: PartProps & { children?: ReactNode }) {
  const summary = optionSummary(query);
  return (
    <Collapsible title="Options" summary={summary.length > 0 ? summary : ['None set']}>
      {((feedsPanel(query) && !hasRows(query)) || query.queryType === 'annotation' || query.legend) && (
        <EditorField label="Legend" width={34} tooltip={LEGEND_HELP[query.model]}>
          {(control) => (
            <TextBox {...control} placeholder="Auto" value={query.legend} onChange={(legend) => edit({ legend })} />
          )}
        </EditorField>
      )}
      <EditorField label="Time zone" width={28} tooltip="The clock by which days, weeks and months begin.">
        {(control) => (
          <Picker
            {...control}
            custom
            placeholder={inRule ? 'The data source’s' : 'The dashboard’s'}
            options={ZONE_OPTIONS}
            value={query.timezone}
            onChange={(timezone) => edit({ timezone })}
            onClear={() => edit({ timezone: undefined })}
          />
        )}
      </EditorField>
      {feedsPanel(query) && (inRule || query.format === 'table' || query.keepTable) && (
        <EditorField
          label="Keep table"
          tooltip="Give expressions this query as a table with its text columns, as a SQL expression needs it. Otherwise they get labelled numbers."
        >
          {({ id }) => (
            <Switch
              id={id}
              value={Boolean(query.keepTable) && query.format === 'table'}
              onChange={({ currentTarget }) =>
                edit(currentTarget.checked ? { keepTable: true, format: 'table' } : { keepTable: undefined })
              }
            />
          )}
        </EditorField>
      )}
      {children}
    </Collapsible>
  );
}
