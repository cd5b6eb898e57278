import React from 'react';

import { t } from '@grafana/i18n';
import { RadioButtonGroup } from '@grafana/ui';

import { EditorField, Picker, type PickerOption, TextBox } from '../../../../components';
import { hasTop, type Order, plainText, type Top } from '../../../../model';
import { aggregateOptions, type Option } from '../../labels';

interface Props {
  top: Top;
  keys: PickerOption[];
  /** The key that applies if `top` names none. */
  usualKey: string;
  /** Each episode is ranked, and not each series. */
  ofEpisodes: boolean;
  onChange: (top: Top) => void;
}

const endOptions = (): Array<Option<Order>> => [
  { value: 'desc', label: t('top-fields.highest', 'Highest') },
  { value: 'asc', label: t('top-fields.lowest', 'Lowest') },
];

const isCount = (text: string) => /^[1-9]\d{0,8}$/.test(plainText(text));

export function TopFields({ top, keys, usualKey, ofEpisodes, onChange }: Props) {
  const setCount = (text?: string) => {
    const changed = { ...top, count: text && isCount(text) ? Number(plainText(text)) : text };
    // Top must keep one field, or it would stop sorting.
    onChange(hasTop({ top: changed }) ? changed : { order: 'desc' });
  };
  // Text series are not offered the average, which is still the default.
  const usual = [...keys, ...aggregateOptions()].find(({ value }) => value === usualKey);
  const endLabel = top.count ? t('top-fields.keep', 'Keep') : t('top-fields.start-with', 'Start with');
  return (
    <>
      <EditorField
        label={t('calculate.top', 'Top')}
        width={13}
        tooltip={
          ofEpisodes
            ? t(
                'top-fields.how-many-episodes',
                'How many episodes to keep, of all devices together. Leave it empty to keep all and only sort them.'
              )
            : t(
                'top-fields.how-many-series',
                'How many series to keep. Only those are read in full. Leave it empty to keep all and only sort them.'
              )
        }
      >
        {(control) => (
          <TextBox
            {...control}
            placeholder={t('top-fields.all-sorted', 'All, sorted')}
            value={top.count?.toString()}
            check={(text) =>
              isCount(text) || /^(\$|\[\[)/.test(text)
                ? undefined
                : t('top-fields.use-whole-number', 'Use a whole number from 1 up.')
            }
            onChange={setCount}
          />
        )}
      </EditorField>
      <EditorField
        label={t('top-fields.rank-by', 'Rank by')}
        width={26}
        tooltip={
          ofEpisodes
            ? t('top-fields.taken-over-each', 'Taken over each episode.')
            : t('top-fields.taken-over-whole', 'Taken over the whole range.')
        }
      >
        {(control) => (
          <Picker
            {...control}
            custom
            placeholder={usual?.label}
            options={keys}
            value={top.by}
            onChange={(by) => onChange({ ...top, by })}
          />
        )}
      </EditorField>
      <EditorField label={endLabel}>
        {(control) => (
          <RadioButtonGroup
            {...control}
            aria-label={endLabel}
            options={endOptions()}
            value={top.order ?? 'desc'}
            onChange={(order) => onChange({ ...top, order })}
          />
        )}
      </EditorField>
    </>
  );
}
