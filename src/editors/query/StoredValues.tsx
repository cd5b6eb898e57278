import React from 'react';

import { t } from '@grafana/i18n';
import { omit } from 'lodash';
import { Button, Stack, Text } from '@grafana/ui';

import { EditorField, EditorRow, Picker } from '../../components';
import { filterText } from '../../model';
import type { PartProps } from './edit';

const reference = (variable: string) => `$${variable}`;

interface Props extends PartProps {
  /** The names of the variables that a dashboard gives values to. */
  supplied: string[];
}

interface RemovableProps<T> {
  label: string;
  items: T[];
  textOf: (item: T) => string;
  /** Gets undefined once the last item is gone. */
  onChange: (items?: T[]) => void;
}

function Removable<T>({ label, items, textOf, onChange }: RemovableProps<T>) {
  if (items.length === 0) {
    return null;
  }
  const remove = (index: number) => onChange(items.length > 1 ? items.filter((_, at) => at !== index) : undefined);
  return (
    <EditorField label={label}>
      {(control) => (
        <div role="group" {...control}>
          <Stack gap={0.5} wrap="wrap">
            {items.map(textOf).map((text, index) => (
              <Button
                key={index}
                type="button"
                variant="secondary"
                icon="times"
                aria-label={t('stored-values.remove', 'Remove {{text}}', { text })}
                onClick={() => remove(index)}
              >
                {text}
              </Button>
            ))}
          </Stack>
        </div>
      )}
    </EditorField>
  );
}

/** The variables, ad hoc filters and Group by that a query brought along from its dashboard, to Explore or to a rule. */
export function StoredValues({ query, edit, supplied }: Props) {
  const variables = Object.entries(query.variables ?? {}).filter(([name]) => !supplied.includes(name));
  const filters = query.adHocFilters ?? [];
  const keys = [query.groupByKeys ?? []].flat();
  if (variables.length === 0 && filters.length === 0 && keys.length === 0) {
    return null;
  }

  const setValues = (name: string, values: string[]) => {
    const customAll = query.customAll?.filter((other) => other !== name);
    const next = values.length > 0 ? { ...query.variables, [name]: values } : omit(query.variables, name);
    edit({ variables: next, customAll: customAll?.length ? customAll : undefined });
  };

  return (
    <EditorRow>
      <Stack width="100%">
        <Text variant="bodySmall" color="secondary">
          {t(
            'stored-values.these-values-came',
            'These values came from the query’s dashboard, or from the filter buttons of a log line.'
          )}
        </Text>
      </Stack>
      {variables.map(([name, stored]) => {
        const values = [stored].flat().map(String);
        return (
          <EditorField key={name} label={reference(name)} width={22} grows>
            {(control) => (
              <Picker
                {...control}
                multiple
                custom
                options={[]}
                value={values}
                onChange={(next) => setValues(name, next)}
              />
            )}
          </EditorField>
        );
      })}
      <Removable
        label={t('stored-values.ad-hoc-filters', 'Ad hoc filters')}
        items={filters}
        textOf={filterText}
        onChange={(adHocFilters) => edit({ adHocFilters })}
      />
      <Removable
        label={t('stored-values.group-by', 'Group by')}
        items={keys}
        textOf={String}
        onChange={(groupByKeys) => edit({ groupByKeys })}
      />
    </EditorRow>
  );
}
