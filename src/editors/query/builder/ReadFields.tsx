import React from 'react';

import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { RadioButtonGroup, useStyles2 } from '@grafana/ui';

import type { DataType } from '../../../api';
import { EditorField, nameOptions, Picker } from '../../../components';
import type { Read } from '../../../model';
import type { PartProps } from '../edit';
import { AGGREGATE_OPTIONS, FILL_OPTIONS, INTERVAL_OPTIONS, READ_OPTIONS } from '../labels';
import { aggregatesFor, fillsFor, keepOffered } from './offers';

interface Props extends PartProps {
  types: DataType[];
  /** The last aggregate has been removed, so the default one is in force. */
  emptied: boolean;
}

/** How points are read and, for an aggregate, how they are bucketed. */
export function ReadFields({ query, edit, inRule, types, emptied }: Props) {
  const compact = useStyles2(getCompact);
  const aggregates = aggregatesFor(types);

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
            <RadioButtonGroup
              {...control}
              aria-label="Read"
              options={READ_OPTIONS}
              value={query.read}
              onChange={chooseRead}
            />
          </div>
        )}
      </EditorField>
      {query.read === 'aggregate' && (
        <>
          <EditorField label="Aggregates" width={24} grows>
            {(control) => (
              <Picker
                {...control}
                multiple
                placeholder="Average"
                options={keepOffered(AGGREGATE_OPTIONS, aggregates, query.aggregates)}
                value={emptied ? [] : query.aggregates}
                onChange={(chosen) => edit({ aggregates: chosen })}
              />
            )}
          </EditorField>
          <EditorField
            label="Interval"
            width={20}
            tooltip="The length of a bucket. Type any other, such as 90s or 12h."
          >
            {(control) => (
              <Picker
                {...control}
                custom={/^\d+[a-z]+$/i}
                placeholder={inRule ? 'Whole range' : 'Auto'}
                options={nameOptions(INTERVAL_OPTIONS)}
                value={query.interval}
                onChange={(interval) => edit({ interval })}
                onClear={() => edit({ interval: undefined })}
              />
            )}
          </EditorField>
          <EditorField label="Fill" width={15} tooltip="What a bucket without points shows.">
            {(control) => (
              <Picker
                {...control}
                options={keepOffered(FILL_OPTIONS, fillsFor(types), [query.fill])}
                value={query.fill}
                onChange={(fill) => edit(fill === 'previous' ? { fill } : { fill, fillFor: undefined })}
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
