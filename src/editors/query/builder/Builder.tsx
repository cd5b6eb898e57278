import React from 'react';

import { css } from '@emotion/css';
import type { GrafanaTheme2, TimeRange } from '@grafana/data';
import { Stack, useStyles2 } from '@grafana/ui';

import type { Position, ServerInfo } from '../../../api';
import { EditorRow, SeriesPicker } from '../../../components';
import type { IoTDBQuery } from '../../../model';
import type { PartProps } from '../edit';
import { Options } from '../Options';
import { optionSummary } from '../optionSummary';
import { AddButtons } from './AddButtons';
import { BuilderOptions } from './BuilderOptions';
import { Calculations } from './calculate/Calculations';
import { rankKeys } from './calculate/offers';
import { Conditions } from './Conditions';
import { firstLine } from './FilterLine';
import type { FirstLines } from './parts';
import { ReadFields } from './ReadFields';
import { SignalTagField } from './signals/SignalTag';
import { useSignals } from './signals/useSignals';
import { SplitFields } from './SplitFields';
import { TableFields } from './TableFields';
import { useChoices } from './useChoices';
import { useKeptFocus } from './useKeptFocus';
import { useSchema } from './useSchema';
import { useSteps } from './useSteps';

interface Props extends PartProps {
  /** The query without its defaults. */
  stored: IoTDBQuery;
  server?: ServerInfo;
  range?: TimeRange;
  /** The place for which the backend refuses the query. */
  faultAt?: Position;
}

export function Builder({ stored, server, range, faultAt, ...given }: Props) {
  const { api, query, inRule } = given;
  const schema = useSchema(api, query, range);
  const signals = useSignals(api, query, range);
  const { types, tags } = schema;
  const choices = useChoices(stored, given.edit, { types, signals: signals.keys, selected: signals.selected, inRule });
  const edit = useSteps({ ...given, edit: choices.edit });
  const keptFocus = useKeptFocus();
  const lastRow = useStyles2(getLastRow, optionSummary(query).length === 0);
  const part = { ...given, edit };
  const firstLines: FirstLines = {
    filters: firstLine(schema.filters, schema.filters.keys.at(0)?.name),
    having: { key: rankKeys(part, types).at(0)?.value ?? '', operator: '>' },
  };
  return (
    <>
      <EditorRow>
        {query.model === 'table' ? (
          <TableFields {...part} server={server} columns={schema.columns} tags={tags} />
        ) : (
          <SeriesPicker api={api} value={query.series ?? []} onChange={(series) => edit({ series })} />
        )}
      </EditorRow>
      <Stack direction="column" gap={0.5} {...keptFocus}>
        <EditorRow>
          <Stack columnGap={2} rowGap={1} wrap="wrap" width="100%">
            <ReadFields {...part} types={types} picked={choices.picked} />
            <SplitFields {...part} signals={signals} faultAt={faultAt} />
          </Stack>
          <Conditions {...part} schema={schema} signals={signals} faultAt={faultAt} />
          <Calculations
            {...part}
            types={types}
            signals={signals.keys}
            paths={signals.paths}
            tags={tags}
            faultAt={faultAt}
          />
        </EditorRow>
        <div className={lastRow}>
          <EditorRow>
            <AddButtons {...part} firstLines={firstLines} signals={signals.keys} />
          </EditorRow>
          <Options {...part}>
            {query.model === 'table' && <SignalTagField {...part} columns={schema.columns.value?.items ?? []} />}
            <BuilderOptions {...part} />
          </Options>
        </div>
      </Stack>
    </>
  );
}

/** Options shares the row of the Add buttons while it is closed and has nothing to list. */
const getLastRow = (theme: GrafanaTheme2, noneSet: boolean) =>
  css({
    display: 'flex',
    flexWrap: 'wrap',
    gap: theme.spacing(0.5),
    '& > *': { flex: '1 1 auto' },
    '& > :last-child': { flex: noneSet ? `100 1 ${theme.spacing(22)}` : '1 1 100%' },
    '& > :last-child:has([aria-expanded="true"])': { flexBasis: '100%' },
  });
