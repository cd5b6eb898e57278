import React, { type ReactNode } from 'react';

import { t } from '@grafana/i18n';
import { Switch } from '@grafana/ui';

import { EditorField, Collapsible, Picker, TextBox, ZONE_OPTIONS } from '../../components';
import { hasRows } from '../../model';
import { feedsPanel, type PartProps } from './edit';
import { optionSummary } from './optionSummary';

const legendHelp = () => ({
  tree: t(
    'options.template-for-series',
    'A template for series names, of {{device}}, {{measurement}}, {{aggregate}}, {{alias}}, {{unit}}, tags, attributes such as {{description}}, and nodes of the path, such as {{2}}.'
  ),
  table: t(
    'options.template-for-series-names',
    'A template for series names, of {{measurement}}, {{aggregate}} and tag columns, such as {{site}}.'
  ),
});

/** The collapsed options. Those of the builder alone come in as children. */
export function Options({ query, edit, inRule, children }: PartProps & { children?: ReactNode }) {
  const summary = optionSummary(query);
  return (
    <Collapsible
      title={t('options.options', 'Options')}
      summary={summary.length > 0 ? summary : [t('options.none-set', 'None set')]}
    >
      {((feedsPanel(query) && !hasRows(query)) || query.queryType === 'annotation' || query.legend) && (
        <EditorField label={t('shapes.legend', 'Legend')} width={34} tooltip={legendHelp()[query.model]}>
          {(control) => (
            <TextBox
              {...control}
              placeholder={t('options.auto', 'Auto')}
              value={query.legend}
              onChange={(legend) => edit({ legend })}
            />
          )}
        </EditorField>
      )}
      <EditorField
        label={t('queries.time-zone', 'Time zone')}
        width={28}
        tooltip={t('options.clock-by-which', 'The clock by which days, weeks and months begin.')}
      >
        {(control) => (
          <Picker
            {...control}
            custom
            placeholder={
              inRule ? t('options.data-source', 'The data source’s') : t('options.dashboard', 'The dashboard’s')
            }
            options={ZONE_OPTIONS}
            value={query.timezone}
            onChange={(timezone) => edit({ timezone })}
            onClear={() => edit({ timezone: undefined })}
          />
        )}
      </EditorField>
      {feedsPanel(query) && (inRule || query.format === 'table' || query.keepTable) && (
        <EditorField
          label={t('options.keep-table', 'Keep table')}
          tooltip={t(
            'options.give-expressions-this',
            'Give expressions this query as a table with its text columns, as a SQL expression needs it. Otherwise they get labelled numbers.'
          )}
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
