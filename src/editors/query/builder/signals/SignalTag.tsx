import React from 'react';

import { t } from '@grafana/i18n';
import { Button, Stack, Text } from '@grafana/ui';

import type { TableColumn } from '../../../../api';
import { EditorField, nameOptions, Picker } from '../../../../components';
import type { PartProps } from '../../edit';
import { likelySignalTag } from './narrow';

interface Props extends PartProps {
  /** Those of the query's table. */
  columns: TableColumn[];
}

export function SignalTagField({ query, edit, columns }: Props) {
  const tags = columns.flatMap(({ name, category }) => (category === 'tag' ? name : []));
  return (
    <EditorField
      label={t('signal-tag.signal-tag', 'Signal tag')}
      width={18}
      tooltip={t(
        'signal-tag.for-table-that',
        'For a table that keeps the name of each signal in a tag. While, Split by value and formulas can then name its values. A Filter on it picks the series to show.'
      )}
    >
      {(control) => (
        <Picker
          {...control}
          custom
          placeholder={t('time-shift-field.none', 'None')}
          options={nameOptions(tags)}
          value={query.signalTag}
          onChange={(signalTag) => edit({ signalTag })}
          onClear={() => edit({ signalTag: undefined })}
        />
      )}
    </EditorField>
  );
}

/** Suggests a signal tag for a table that looks narrow. */
export function SignalTagHint({ query, edit, columns }: Props) {
  const tag = likelySignalTag(columns);
  if (!tag || query.signalTag || !query.table) {
    return null;
  }
  return (
    <Stack alignItems="center" wrap="wrap" width="100%">
      <Text color="secondary" variant="bodySmall">
        {t('signal-tag.each-value-seems', 'Each value of the tag {{tag}} seems to be a signal of its own.', { tag })}
      </Text>
      <Button type="button" size="sm" fill="text" onClick={() => edit({ signalTag: tag })}>
        {t('signal-tag.use', 'Use as Signal tag')}
      </Button>
    </Stack>
  );
}
