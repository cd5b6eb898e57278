import React from 'react';

import type { TimeRange } from '@grafana/data';
import { t } from '@grafana/i18n';

import type { Position, ServerInfo } from '../../../api';
import { EditorRow, SeriesPicker } from '../../../components';
import { type IoTDBQuery, isComplete } from '../../../model';
import type { PartProps } from '../edit';
import { Options } from '../Options';
import { BuilderOptions } from './BuilderOptions';
import { Calculate } from './calculate/Calculate';
import { Calculations } from './calculate/Calculations';
import { Filters } from './Filters';
import { ReadFields } from './ReadFields';
import { SplitFields } from './SplitFields';
import { TableFields } from './TableFields';
import { useDefaults } from './useDefaults';
import { useSchema } from './useSchema';
import { useSignals } from './useSignals';

interface Props extends PartProps {
  /** The query without its defaults. */
  stored: IoTDBQuery;
  server?: ServerInfo;
  range?: TimeRange;
  /** The place for which the backend refuses the query. */
  faultAt?: Position;
}

export function Builder({ stored, server, range, faultAt, ...given }: Props) {
  const { api, query } = given;
  const schema = useSchema(api, query, range);
  const signals = useSignals(api, query, range);
  const edit = useDefaults(given);
  const part = { ...given, edit };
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
        <SplitFields {...part} signals={signals.keys} />
        <Filters
          label={t('builder.filters', 'Filters')}
          lineName={t('builder.filter', 'Filter')}
          addLabel={t('builder.add-filter', 'Add filter')}
          firstKey={schema.filters.keys.at(0)?.name}
          choices={schema.filters}
          value={query.filters}
          onChange={(filters) => edit({ filters })}
        />
        {(isComplete(query) || query.while) && (
          <Filters
            label={t('builder.while', 'While')}
            lineName={t('builder.while', 'While')}
            addLabel={t('builder.add-condition', 'Add condition')}
            tooltip={t(
              'builder.count-only-points',
              'Count only the points and the time in which a signal’s last value meets the condition, such as state is run.'
            )}
            choices={signals}
            value={query.while}
            onChange={(conditions) => edit({ while: conditions })}
          />
        )}
        {isComplete(query) && <Calculate {...part} types={schema.types} />}
      </EditorRow>
      <Calculations {...part} types={schema.types} signals={signals.keys} faultAt={faultAt} />
      <Options {...part}>
        <BuilderOptions {...part} paths={signals.paths} />
      </Options>
    </>
  );
}
