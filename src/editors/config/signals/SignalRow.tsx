import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { t } from '@grafana/i18n';
import { IconButton, Input, Stack, useStyles2 } from '@grafana/ui';
import { mapValues, omit } from 'lodash';
import React, { type ReactNode } from 'react';

import type { Api } from '../../../api';
import { CountBadge, Picker, Problem, useAsync } from '../../../components';
import type { SignalEntry } from '../../../model';
import { betweenOptions } from '../../query/labels';
import { storedText } from '../settings';
import { useCheckedText } from '../useCheckedText';
import { signalColumns } from './columns';

interface Props {
  entry: SignalEntry;
  /** It counts from 1, as the backend's messages do. */
  number: number;
  isLast: boolean;
  /** Absent while the saved connection cannot be asked. */
  api?: Api;
  readOnly: boolean;
  /** The id of each column's heading. */
  headingId: (name: string) => string;
  onChange: (entry: SignalEntry) => void;
  onMove: (by: number) => void;
  onRemove: () => void;
}

const PAUSE = 400;

/** One entry, and below it whatever is wrong with it. */
export function SignalRow({ entry, number, isLast, api, readOnly, headingId, onChange, onMove, onRemove }: Props) {
  const styles = useStyles2(getStyles);
  const columns = signalColumns();
  const store = (name: keyof SignalEntry) => (value?: string | number) =>
    onChange(value === undefined ? omit(entry, name) : { ...entry, [name]: value });

  const texts = {
    match: useCheckedText(entry.match, columns.match, store('match')),
    holdFor: useCheckedText(entry.holdFor, columns.holdFor, store('holdFor')),
    rollover: useCheckedText(entry.rollover, columns.rollover, store('rollover')),
    restartBelow: useCheckedText(entry.restartBelow, columns.restartBelow, store('restartBelow')),
    unit: useCheckedText(entry.unit, columns.unit, store('unit')),
  };
  const match = storedText(entry.match);
  const count = useAsync(api && match, async () => api?.countSignals({ match }), PAUSE);
  const problems = [count.error, ...Object.values(texts).map(({ problem }) => problem)];

  const controls: Record<string, ReactNode> = {
    ...mapValues(texts, ({ text, problem, onChange }, name) => (
      <Input
        aria-labelledby={headingId(name)}
        autoComplete="off"
        spellCheck={false}
        disabled={readOnly}
        invalid={Boolean(problem)}
        value={text}
        onChange={onChange}
      />
    )),
    between: (
      <Picker
        aria-labelledby={headingId('between')}
        disabled={readOnly}
        options={betweenOptions()}
        value={storedText(entry.between).toLowerCase()}
        onChange={store('between')}
        onClear={readOnly ? undefined : store('between')}
      />
    ),
  };

  return (
    <tbody aria-label={t('signal-row.entry', 'Entry {{number}}', { number })}>
      <tr>
        {Object.keys(columns).map((name) => (
          <td key={name}>{controls[name]}</td>
        ))}
        <td>
          <div role="status" className={styles.count}>
            {count.value && !count.loading && <CountBadge count={count.value.count} partial={count.value.more} />}
          </div>
        </td>
        <td>
          {!readOnly && (
            <Stack gap={0}>
              <IconButton
                name="arrow-up"
                type="button"
                tooltip={t('signal-row.move-up', 'Move up')}
                disabled={number === 1}
                onClick={() => onMove(-1)}
              />
              <IconButton
                name="arrow-down"
                type="button"
                tooltip={t('signal-row.move-down', 'Move down')}
                disabled={isLast}
                onClick={() => onMove(1)}
              />
              <IconButton
                name="trash-alt"
                type="button"
                tooltip={t('signal-row.remove-entry', 'Remove entry')}
                onClick={onRemove}
              />
            </Stack>
          )}
        </td>
      </tr>
      {problems.some(Boolean) && (
        <tr>
          <td colSpan={Object.keys(columns).length}>
            {problems.map((problem, index) => (
              <Problem key={index} text={problem} />
            ))}
          </td>
        </tr>
      )}
    </tbody>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  count: css({ display: 'flex', minHeight: theme.spacing(3), alignItems: 'center', whiteSpace: 'nowrap' }),
});
