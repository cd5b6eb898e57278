import React from 'react';

import { t } from '@grafana/i18n';
import { RadioButtonGroup } from '@grafana/ui';

import { EditorField, Picker, type PickerOption, TextBox } from '../../../../components';
import type { Order, Top } from '../../../../model';
import type { Option } from '../../labels';

interface Props {
  top: Top;
  keys: PickerOption[];
  onChange: (top: Top) => void;
}

const endOptions = (): Array<Option<Order>> => [
  { value: 'desc', label: t('top-fields.highest', 'Highest') },
  { value: 'asc', label: t('top-fields.lowest', 'Lowest') },
];

const isCount = (text: string) => /^[1-9]\d{0,8}$/.test(text);

export function TopFields({ top, keys, onChange }: Props) {
  return (
    <>
      <EditorField
        label={t('calculate.top', 'Top')}
        width={10}
        tooltip={t('top-fields.how-many-series', 'How many series to keep. Only those are read in full.')}
      >
        {(control) => (
          <TextBox
            {...control}
            placeholder={t('top-fields.all', 'All')}
            value={top.count?.toString()}
            check={(text) =>
              isCount(text) || /^(\$|\[\[)/.test(text)
                ? undefined
                : t('top-fields.use-whole-number', 'Use a whole number from 1 up.')
            }
            onChange={(text) => onChange({ ...top, count: text && isCount(text) ? Number(text) : text })}
          />
        )}
      </EditorField>
      <EditorField
        label={t('top-fields.rank-by', 'Rank by')}
        width={22}
        tooltip={t('top-fields.taken-over-whole', 'Taken over the whole range.')}
      >
        {(control) => (
          <Picker
            {...control}
            custom
            placeholder={t('read-fields.average', 'Average')}
            options={keys}
            value={top.by}
            onChange={(by) => onChange({ ...top, by })}
          />
        )}
      </EditorField>
      <EditorField label={t('top-fields.keep', 'Keep')}>
        {(control) => (
          <RadioButtonGroup
            {...control}
            aria-label={t('top-fields.keep', 'Keep')}
            options={endOptions()}
            value={top.order ?? 'desc'}
            onChange={(order) => onChange({ ...top, order })}
          />
        )}
      </EditorField>
    </>
  );
}
