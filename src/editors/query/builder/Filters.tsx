import React from 'react';

import { Button, Stack } from '@grafana/ui';

import { EditorField } from '../../../components';
import type { Filter } from '../../../model';
import type { PartProps } from '../edit';
import { FilterLine } from './FilterLine';
import type { Schema } from './useSchema';

export function Filters({ query, edit, schema }: PartProps & { schema: Schema }) {
  const filters = query.filters ?? [];
  const store = (changed: Filter[]) => edit({ filters: changed.length > 0 ? changed : undefined });
  return (
    <EditorField label="Filters" width={filters.length > 0 ? 'fill' : undefined}>
      {(control) => (
        <div role="group" {...control}>
          <Stack direction="column" gap={1} alignItems="flex-start">
            {filters.map((filter, index) => (
              <FilterLine
                key={index}
                name={`Filter ${index + 1}`}
                filter={filter}
                schema={schema}
                onChange={(changed) => store(filters.map((other, at) => (at === index ? changed : other)))}
                onRemove={() => store(filters.filter((_, at) => at !== index))}
              />
            ))}
            <Button
              type="button"
              variant="secondary"
              icon="plus"
              onClick={() => store([...filters, { key: schema.filterKeys.at(0)?.name ?? '', operator: '=' }])}
            >
              Add filter
            </Button>
          </Stack>
        </div>
      )}
    </EditorField>
  );
}
