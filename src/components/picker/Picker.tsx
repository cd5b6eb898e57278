import React, { useLayoutEffect, useRef } from 'react';

import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { t } from '@grafana/i18n';
import { Icon, IconButton, useStyles2 } from '@grafana/ui';

import type { Labelled } from '../form/EditorField';
import { OptionList } from '../form/OptionList';
import { type PickerSource, usePicker } from './usePicker';

interface One<T> {
  multiple?: false;
  value?: T;
  onChange: (value: T) => void;
  /** Without it, the picker cannot be emptied. */
  onClear?: () => void;
}

interface Several<T> {
  multiple: true;
  value: readonly T[];
  onChange: (values: T[]) => void;
  onClear?: undefined;
}

type Props<T extends string> = Partial<Labelled> &
  PickerSource<T> &
  (One<T> | Several<T>) & { placeholder?: string; disabled?: boolean };

/**
 * Picks one value or several, by click or by typing and Enter. Grafana's Combobox and MultiCombobox differ between
 * the supported versions in their keys, their labels and what they pass to `onChange`.
 */
export function Picker<T extends string>(props: Props<T>) {
  const { id, options, placeholder, disabled, onClear } = props;
  const styles = useStyles2(getStyles);
  const box = useRef<HTMLInputElement>(null);
  const chosen = props.multiple ? props.value : [props.value].flatMap((value) => value || []);
  const labelOf = (value: string) =>
    (Array.isArray(options) && options.find((option) => option.value === value)?.label) || String(value);

  const toggle = (value: T) => {
    if (props.multiple) {
      props.onChange(
        props.value.includes(value) ? props.value.filter((one) => one !== value) : [...props.value, value]
      );
    } else if (value !== props.value) {
      props.onChange(value);
    }
  };
  const { typed, input, menu } = usePicker(props, {
    choose: toggle,
    chooseTyped: (value) => chosen.some((one) => one === value) || toggle(value),
    clear: chosen.length > 0 ? onClear : undefined,
  });
  const text = typed ?? (props.multiple || chosen.length === 0 ? '' : labelOf(chosen[0]));

  // The chosen value stays selected, so that typing replaces it.
  useLayoutEffect(() => {
    if (typed === undefined && document.activeElement === box.current) {
      box.current?.select();
    }
  }, [typed, text, menu.open]);

  return (
    <div className={styles.picker} data-disabled={disabled}>
      {props.multiple &&
        props.value.map((value) => (
          <span key={value} className={styles.pill}>
            {labelOf(value)}
            <IconButton
              name="times"
              size="sm"
              type="button"
              aria-label={t('pattern-line.remove', 'Remove {{label}}', { label: labelOf(value) })}
              disabled={disabled}
              onClick={() => {
                toggle(value);
                box.current?.focus();
              }}
            />
          </span>
        ))}
      <input
        {...input}
        ref={box}
        id={id}
        aria-labelledby={props['aria-labelledby']}
        className={styles.input}
        disabled={disabled}
        placeholder={chosen.length > 0 ? undefined : placeholder}
        value={text}
        onFocus={(event) => event.currentTarget.select()}
        onKeyDown={(event) => {
          if (props.multiple && event.key === 'Backspace' && text === '' && !event.repeat && props.value.length > 0) {
            props.onChange(props.value.slice(0, -1));
          }
          input.onKeyDown(event);
        }}
      />
      {onClear && chosen.length > 0 && (
        <IconButton
          name="times"
          size="sm"
          type="button"
          aria-label={t('picker.clear-value', 'Clear value')}
          tabIndex={-1}
          onClick={() => {
            onClear();
            box.current?.focus();
          }}
        />
      )}
      <Icon name="angle-down" className={styles.arrow} />
      <OptionList
        {...menu}
        label={t('picker.choices', 'Choices')}
        options={menu.options.map((option) => ({ ...option, chosen: chosen.some((value) => value === option.value) }))}
      />
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  picker: css({
    position: 'relative',
    display: 'flex',
    flexWrap: 'wrap',
    alignItems: 'center',
    gap: theme.spacing(0.25, 0.5),
    minHeight: theme.spacing(4),
    padding: theme.spacing(0.25, 3.5, 0.25, 0.5),
    background: theme.components.input.background,
    border: `1px solid ${theme.components.input.borderColor}`,
    borderRadius: theme.shape.radius.default,
    '&:hover': { borderColor: theme.components.input.borderHover },
    '&:has(input:focus)': { outline: `2px solid ${theme.colors.primary.main}`, outlineOffset: 2 },
    '&[data-disabled="true"]': { background: theme.colors.action.disabledBackground },
  }),
  input: css({
    flex: `1 1 ${theme.spacing(3)}`,
    width: theme.spacing(8),
    minWidth: 0,
    // It reaches under the arrow, so that a click there opens the list.
    '&:last-of-type:not(:has(+ button))': { marginRight: theme.spacing(-3.5), paddingRight: theme.spacing(3.5) },
    paddingLeft: theme.spacing(0.5),
    height: theme.spacing(3.25),
    color: theme.components.input.text,
    background: 'transparent',
    border: 0,
    textOverflow: 'ellipsis',
    '&:focus': { outline: 'none', boxShadow: 'none' },
    '&::placeholder': { color: theme.colors.text.secondary },
  }),
  pill: css({
    display: 'inline-flex',
    alignItems: 'center',
    gap: theme.spacing(0.5),
    maxWidth: '100%',
    padding: theme.spacing(0.25, 0, 0.25, 0.75),
    fontSize: theme.typography.bodySmall.fontSize,
    overflowWrap: 'anywhere',
    background: theme.colors.action.selected,
    borderRadius: theme.shape.radius.default,
  }),
  arrow: css({
    position: 'absolute',
    right: theme.spacing(1),
    color: theme.colors.text.secondary,
    pointerEvents: 'none',
  }),
});
