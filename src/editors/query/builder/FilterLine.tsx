import React, { type ReactNode, useState } from 'react';

import { css } from '@emotion/css';
import { t } from '@grafana/i18n';
import { IconButton, Stack, Text } from '@grafana/ui';

import type { DataType, Page } from '../../../api';
import { EditorField, type Labelled, namePage, Picker, TextBox } from '../../../components';
import { type Filter, type Operator, plainText, takesMany, valuesOf, withValues } from '../../../model';
import { EXPRESSION, expressionOption, operatorOptions } from '../labels';
import { firstOperator, isNumber, keepOffered, operatorsFor } from './offers';

export interface FilterKey {
  name: string;
  /** What to show in place of the name. */
  label?: string;
  /** A label of a series has none. */
  type?: DataType;
  /** Where it comes from, if that needs saying. */
  origin?: string;
}

/** What a list of conditions can be about. */
export interface FilterChoices {
  keys: FilterKey[];
  values: (key: string, contains: string) => Promise<Page<string>>;
  /** A comparison with a number reads a text value as a number. */
  textAsNumber?: boolean;
  /** Why `keys` lacks some. */
  note?: string;
}

/** A new line, which still lacks its value. */
export function firstLine({ keys }: FilterChoices, key = ''): Filter {
  return { key, operator: firstOperator(keys.find(({ name }) => name === key)?.type) };
}

interface Props {
  name: string;
  filter: Filter;
  choices: FilterChoices;
  note?: ReactNode;
  onChange: (filter: Filter) => void;
  onRemove: () => void;
  /** With it, the list of keys ends in a choice that turns the line into an expression. */
  onExpression?: () => void;
}

export function FilterLine({ name, filter, choices, note, onChange, onRemove, onExpression }: Props) {
  const { key, operator = '=' } = filter;
  const values = valuesOf(filter);
  const typeOf = (name: string) => choices.keys.find((known) => known.name === name)?.type;
  const type = typeOf(key);

  const keyOptions = choices.keys.map(({ name, label = name, origin }) => ({
    value: name,
    label,
    description: origin,
  }));
  const setKey = (value: string) =>
    value === EXPRESSION
      ? onExpression?.()
      : onChange(withValues({ ...filter, key: value }, firstOperator(typeOf(value)), []));

  // An operator for one value keeps the first of a list. The others wait here for as long as that one stays.
  const [list, setList] = useState<{ key: string; values: string[] }>();
  const leftOut = !takesMany(operator) && list?.key === key && list.values[0] === values[0] ? list.values.slice(1) : [];
  const setOperator = (chosen: Operator) => {
    const all = [...values, ...leftOut];
    setList({ key, values: all });
    onChange(withValues(filter, chosen, all));
  };
  const setValues = (texts: string[]) =>
    onChange(withValues(filter, operator, isNumber(type) ? texts.map(plainText) : texts));

  const valueControl = (control: Labelled) => {
    const options = (typed: string) => namePage(choices.values(key, typed));
    const picker = {
      ...control,
      custom: isNumber(type) ? /^[-－]?[\p{Nd}.．。]+$/u : true,
      placeholder: t('database-field.choose', 'Choose'),
      options,
    };
    if (takesMany(operator)) {
      return <Picker {...picker} multiple value={values} onChange={setValues} />;
    }
    if (operator === '=' || operator === '!=') {
      return <Picker {...picker} value={values[0]} onChange={(value) => setValues([value])} />;
    }
    const placeholder = operator.endsWith('~')
      ? t('filter-line.regular-expression', 'Regular expression')
      : t('filter-line.value', 'Value');
    return (
      <TextBox
        {...control}
        placeholder={placeholder}
        value={values[0]}
        onChange={(text) => setValues(text ? [text] : [])}
      />
    );
  };

  return (
    <div data-part>
      <Stack gap={0.5} wrap="wrap" alignItems="center">
        <EditorField label={t('filter-line.key', '{{name}} key', { name })} hideLabel width={19}>
          {(control) => (
            <Picker
              {...control}
              custom
              placeholder={t('database-field.choose', 'Choose')}
              options={onExpression ? [...keyOptions, expressionOption()] : keyOptions}
              note={choices.note}
              value={key}
              onChange={setKey}
            />
          )}
        </EditorField>
        <EditorField label={t('filter-line.operator', '{{name}} operator', { name })} hideLabel width={19}>
          {(control) => (
            <Picker
              {...control}
              options={keepOffered(operatorOptions(), operatorsFor(type, choices.textAsNumber), [operator])}
              value={operator}
              onChange={setOperator}
            />
          )}
        </EditorField>
        <EditorField
          key={key}
          label={t('filter-line.value-2', '{{name}} value', { name })}
          hideLabel
          width={28}
          grows={takesMany(operator)}
        >
          {valueControl}
        </EditorField>
        <IconButton
          name="trash-alt"
          type="button"
          tooltip={t('filter-line.remove', 'Remove {{name}}', { name: name.toLowerCase() })}
          onClick={onRemove}
        />
      </Stack>
      <div className={notes}>
        {leftOut.length > 0 && (
          <Text role="status" color="warning" variant="bodySmall">
            {t('filter-line.left-out', 'This takes one value. Left out: {{values}}', { values: leftOut.join(', ') })}
          </Text>
        )}
        {note}
      </div>
    </div>
  );
}

// A note wraps at the line's end, and does not widen it.
const notes = css({ width: 0, minWidth: '100%' });
