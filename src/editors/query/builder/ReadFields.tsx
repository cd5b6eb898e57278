import React from 'react';

import { Combobox, MultiCombobox, RadioButtonGroup } from '@grafana/ui';

import type { DataType } from '../../../api';
import { EditorField, nameOptions } from '../../../components';
import type { Read } from '../../../model';
import type { PartProps } from '../edit';
import { AGGREGATE_OPTIONS, FILL_OPTIONS, INTERVAL_OPTIONS, READ_OPTIONS } from '../labels';
import { aggregatesFor, fillsFor, offered } from './offers';
import { pillsWidth } from './pillsWidth';

/** How points are read and, for an aggregate, how they are bucketed. */
export function ReadFields({ query, edit, types }: PartProps & { types: DataType[] }) {
  const aggregates = aggregatesFor(types);

  const chosenLabels = query.aggregates.map(
    (name) => AGGREGATE_OPTIONS.find(({ value }) => value === name)?.label ?? name
  );

  const chooseRead = (read: Read) => {
    if (read !== 'aggregate') {
      edit({ read, level: undefined });
    } else if (query.aggregates.some((name) => aggregates.includes(name))) {
      edit({ read });
    } else {
      edit({ read, aggregates: ['last'] });
    }
  };

  return (
    <>
      <EditorField label="Read">
        {(control) => (
          <div>
            <RadioButtonGroup {...control} options={READ_OPTIONS} value={query.read} onChange={chooseRead} />
          </div>
        )}
      </EditorField>
      {query.read === 'aggregate' && (
        <>
          <EditorField label="Aggregates" width={pillsWidth(chosenLabels)}>
            {(control) => (
              <MultiCombobox
                {...control}
                options={offered(AGGREGATE_OPTIONS, aggregates, query.aggregates)}
                value={query.aggregates}
                onChange={(options) => {
                  const chosen = options.map(({ value }) => value);
                  edit({ aggregates: chosen.length > 0 || aggregates.includes('avg') ? chosen : ['last'] });
                }}
              />
            )}
          </EditorField>
          <EditorField
            label="Interval"
            width={20}
            tooltip="The length of a bucket. Type any other, such as 90s or 12h."
          >
            {(control) => (
              <Combobox
                {...control}
                isClearable
                createCustomValue
                placeholder="Auto"
                options={nameOptions(INTERVAL_OPTIONS)}
                value={query.interval || null}
                onChange={(option) => edit({ interval: option?.value })}
              />
            )}
          </EditorField>
          <EditorField label="Fill" width={15} tooltip="What a bucket without points shows.">
            {(control) => (
              <Combobox
                {...control}
                options={offered(FILL_OPTIONS, fillsFor(types), [query.fill])}
                value={query.fill}
                onChange={({ value: fill }) => edit(fill === 'previous' ? { fill } : { fill, fillFor: undefined })}
              />
            )}
          </EditorField>
        </>
      )}
    </>
  );
}
