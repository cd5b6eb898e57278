import React, { type ReactNode } from 'react';

import { Combobox } from '@grafana/ui';

import { EditorField, Foldable, TextBox } from '../../components';
import { feedsPanel, type PartProps } from './edit';
import { optionSummary } from './optionSummary';

const ZONES = [...new Set(['UTC', ...Intl.supportedValuesOf('timeZone')])].map((value) => ({ value, label: value }));

const LEGEND_HELP = {
  tree: 'A template for series names, of {{device}}, {{measurement}}, {{aggregate}}, {{alias}}, {{unit}}, tags, and nodes of the path, such as {{2}}.',
  table: 'A template for series names, of {{measurement}}, {{aggregate}} and tag columns, such as {{site}}.',
};

/** The folded options. Those of the builder alone come in as children. */
export function Options({ query, edit, inRule, children }: PartProps & { children?: ReactNode }) {
  const summary = optionSummary(query);
  return (
    <Foldable title="Options" summary={summary.length > 0 ? summary : ['None set']}>
      {((feedsPanel(query) && query.format === 'timeseries') || query.queryType === 'annotation' || query.legend) && (
        <EditorField label="Legend" width={34} tooltip={LEGEND_HELP[query.model]}>
          {(control) => (
            <TextBox {...control} placeholder="Auto" value={query.legend} onChange={(legend) => edit({ legend })} />
          )}
        </EditorField>
      )}
      <EditorField label="Time zone" width={28} tooltip="The clock by which days, weeks and months begin.">
        {(control) => (
          <Combobox
            {...control}
            isClearable
            createCustomValue
            placeholder={inRule ? 'The data source’s' : 'The dashboard’s'}
            options={ZONES}
            value={query.timezone || null}
            onChange={(option) => edit({ timezone: option?.value })}
          />
        )}
      </EditorField>
      {children}
    </Foldable>
  );
}
