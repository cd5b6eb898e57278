import React from 'react';

import type { TimeRange } from '@grafana/data';

import type { ServerInfo } from '../../../api';
import { EditorRow, SeriesPicker } from '../../../components';
import type { PartProps } from '../edit';
import { Options } from '../Options';
import { BuilderOptions } from './BuilderOptions';
import { Filters } from './Filters';
import { ReadFields } from './ReadFields';
import { TableFields } from './TableFields';
import { useSchema } from './useSchema';

interface Props extends PartProps {
  server?: ServerInfo;
  range?: TimeRange;
}

export function Builder({ server, range, ...part }: Props) {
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
        <ReadFields {...part} types={schema.types} />
        <Filters {...part} schema={schema} />
      </EditorRow>
      <Options {...part}>
        <BuilderOptions {...part} />
      </Options>
    </>
  );
}
