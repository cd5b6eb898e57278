import React from 'react';

import type { TimeRange } from '@grafana/data';

import type { ServerInfo } from '../../../api';
import { EditorRow, SeriesPicker } from '../../../components';
import type { IoTDBQuery } from '../../../model';
import type { PartProps } from '../edit';
import { Options } from '../Options';
import { BuilderOptions } from './BuilderOptions';
import { Filters } from './Filters';
import { ReadFields } from './ReadFields';
import { TableFields } from './TableFields';
import { useSchema } from './useSchema';

interface Props extends PartProps {
  /** The query without its defaults. */
  stored: IoTDBQuery;
  server?: ServerInfo;
  range?: TimeRange;
}

export function Builder({ stored, server, range, ...part }: Props) {
  const { api, query, edit } = part;
  const schema = useSchema(api, query, range);
  return (
    <>
      <EditorRow>
        {query.model === 'table' ? (
          <TableFields {...part} server={server} columns={schema.columns} />
        ) : (
          <SeriesPicker api={api} value={query.series ?? []} onChange={(series) => edit({ series })} />
        )}
      </EditorRow>
      <EditorRow>
        <ReadFields {...part} types={schema.types} emptied={stored.aggregates?.length === 0} />
        <Filters {...part} schema={schema} />
      </EditorRow>
      <Options {...part}>
        <BuilderOptions {...part} />
      </Options>
    </>
  );
}
