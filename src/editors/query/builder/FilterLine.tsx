import React from 'react';

import { Combobox, type ComboboxOption, IconButton, MultiCombobox, Stack } from '@grafana/ui';

import { EditorField, type Labelled, nameOptions, TextBox } from '../../../components';
import type { Filter } from '../../../model';
import { OPERATOR_OPTIONS } from '../labels';
import { takesMany, valuesOf, withValues } from './filterEdits';
import { offered, operatorsFor } from './offers';
import { pillsWidth } from './pillsWidth';
import type { Schema } from './useSchema';

interface Props {
  name: string;
  filter: Filter;
  schema: Schema;
  onChange: (filter: Filter) => void;
  onRemove: () => void;
}

const MORE = { value: '\u0000more', label: 'There are more. Type to narrow the list.', infoOption: true };

export function FilterLine({ name, filter, schema, onChange, onRemove }: Props) {
  const { key, operator = '=' } = filter;
  const values = valuesOf(filter);
  const type = schema.filterKeys.find((known) => known.name === key)?.type;

  const setValues = (texts: string[]) =>
    onChange(
      withValues(
        filter,
        operator,
        texts.filter((text) => text !== MORE.value)
      )
    );

  const valueOptions = async (typed: string): Promise<ComboboxOption[]> => {
    const { items, partial } = await schema.filterValues(key, typed);
    const options = nameOptions(items).filter(({ value }) => value.toLowerCase().includes(typed.toLowerCase()));
    return partial ? [...options, MORE] : options;
  };

  const valueControl = (control: Labelled) => {
    const picker = { ...control, createCustomValue: true, placeholder: 'Choose', options: valueOptions };
    if (takesMany(operator)) {
      const chosen = values.map((value) => ({ value, label: value }));
      return (
        <MultiCombobox
          {...picker}
          value={chosen}
          onChange={(all) => setValues(all.map(({ value }) => String(value)))}
        />
      );
    }
    if (operator === '=' || operator === '!=') {
      return <Combobox {...picker} value={values[0] ?? null} onChange={({ value }) => setValues([value])} />;
    }
    const placeholder = operator.endsWith('~') ? 'Regular expression' : 'Value';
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
    <Stack gap={0.5} wrap="wrap" alignItems="center" maxWidth="100%">
      <EditorField label={`${name} key`} hideLabel width={19}>
        {(control) => (
          <Combobox
            {...control}
            createCustomValue
            placeholder="Choose"
            options={schema.filterKeys.map((known) => ({ value: known.name, label: known.name }))}
            value={key || null}
            onChange={({ value }) => value !== key && onChange(withValues({ ...filter, key: value }, '=', []))}
          />
        )}
      </EditorField>
      <EditorField label={`${name} operator`} hideLabel width={19}>
        {(control) => (
          <Combobox
            {...control}
            options={offered(OPERATOR_OPTIONS, operatorsFor(type), [operator])}
            value={operator}
            onChange={({ value }) => onChange(withValues(filter, value, values))}
          />
        )}
      </EditorField>
      <EditorField
        key={key}
        label={`${name} value`}
        hideLabel
        width={Math.max(34, takesMany(operator) ? pillsWidth(values) : 0)}
      >
        {valueControl}
      </EditorField>
      <IconButton name="trash-alt" type="button" tooltip={`Remove ${name.toLowerCase()}`} onClick={onRemove} />
    </Stack>
  );
}
