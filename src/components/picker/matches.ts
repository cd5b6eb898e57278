import { t } from '@grafana/i18n';

import { plainText } from '../../model';

export interface PickerOption<T extends string = string> {
  value: T;
  label: string;
  description?: string;
}

/** 0 for an exact match, and higher the worse it is. Undefined if the option does not match. */
function rank({ value, label }: PickerOption, typed: string): number | undefined {
  const wanted = plainText(typed).toLowerCase();
  const texts = [label, value].map((text) => plainText(text).toLowerCase());
  const tests = [
    label === typed || value === typed,
    texts.includes(wanted),
    texts.some((text) => text.startsWith(wanted)),
    texts.some((text) => text.includes(wanted)),
  ];
  return tests.includes(true) ? tests.indexOf(true) : undefined;
}

export interface Matches<T extends string> {
  /** The best first. Enter takes that one. */
  options: Array<PickerOption<T>>;
  /** The first option is the exact or the only match, so leaving the box takes it too. */
  certain: boolean;
}

/**
 * The options that a typed text matches. With `custom`, the text itself comes last, unless an option is that text.
 * It comes first if `custom` is a pattern that it fits: the number 5 is no fragment of 15.
 */
export function matches<T extends string>(
  all: Array<PickerOption<T>>,
  text: string,
  custom: boolean | RegExp = false
): Matches<T> {
  const typed = text.trim();
  if (typed === '') {
    return { options: all, certain: false };
  }
  const ranked = all
    .flatMap((option) => {
      const found = rank(option, typed);
      return found === undefined ? [] : [{ option, found }];
    })
    .sort((a, b) => a.found - b.found);
  const options = ranked.map(({ option }) => option);
  const best = ranked.at(0)?.found;
  if (custom && best !== 0) {
    const fits = custom instanceof RegExp && custom.test(plainText(typed));
    const value = fits ? plainText(typed) : typed;
    const own = { value: value as T, label: value, description: t('matches.as-typed', 'As typed') };
    if (fits) {
      return { options: [own, ...options], certain: true };
    }
    options.push(own);
  }
  const exact = best !== undefined && best <= 1;
  return { options, certain: options.length > 0 && (exact || ranked.length <= 1) };
}
