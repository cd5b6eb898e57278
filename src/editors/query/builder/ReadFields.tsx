import React from 'react';

import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Combobox, MultiCombobox, RadioButtonGroup, useStyles2 } from '@grafana/ui';

import type { DataType } from '../../../api';
import { EditorField, nameOptions } from '../../../components';
import type { Read } from '../../../model';
import type { PartProps } from '../edit';
import { AGGREGATE_OPTIONS, FILL_OPTIONS, INTERVAL_OPTIONS, READ_OPTIONS } from '../labels';
import { aggregatesFor, fillsFor, offered } from './offers';
import { pillsWidth } from './pillsWidth';

/** Typing an option's label gives that text as a custom value, which must mean the option. */
function intervalOf(text: string): string {
  return INTERVAL_OPTIONS.find(({ label }) => label.toLowerCase() === text.trim().toLowerCase())?.value ?? text;
}

/** How points are read and, for an aggregate, how they are bucketed. */
export function ReadFields({ query, edit, inRule, types }: PartProps & { types: DataType[] }) {
  const compact = useStyles2(getCompact);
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
          <div className={compact}>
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
                placeholder={inRule ? 'Whole range' : 'Auto'}
                options={nameOptions(INTERVAL_OPTIONS)}
                value={query.interval || null}
                onChange={(option) => edit({ interval: option ? intervalOf(option.value) : undefined })}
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

// With Grafana's own padding, a narrow editor cuts the four names short.
const getCompact = (theme: GrafanaTheme2) => css({ '& label': { paddingInline: theme.spacing(1.25) } });
