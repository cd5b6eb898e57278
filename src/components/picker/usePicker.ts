import { type ChangeEvent, type KeyboardEvent, useState } from 'react';

import { t } from '@grafana/i18n';

import { useOptionList } from '../form/useOptionList';
import { useAsync } from '../useAsync';
import { useLatestRef } from '../useLatestRef';
import { matches, type PickerOption } from './matches';

export interface OptionPage<T extends string> {
  items: Array<PickerOption<T>>;
  /** There are more, which typing may find. */
  partial?: boolean;
}

export interface PickerSource<T extends string> {
  /** A function is asked whenever the list opens or the text changes, so a failure never lasts. */
  options: Array<PickerOption<T>> | ((typed: string) => Promise<OptionPage<T>>);
  /** A text that is no option can be chosen too. One that fits a pattern is preferred to a partial match. */
  custom?: boolean | RegExp;
  /** What to say below the options, if nothing more urgent is to be said. */
  note?: string;
}

interface Actions<T> {
  /** An option was clicked, or reached by the arrow keys. */
  choose: (value: T) => void;
  chooseTyped: (value: T) => void;
  /** Enter on a box whose text was deleted. */
  clear?: () => void;
}

const MOST_SHOWN = 200;
const TYPING_PAUSE = 100;

/** The behaviour of a picker's text box and list. */
export function usePicker<T extends string>(
  { options: source, custom, note: ownNote }: PickerSource<T>,
  actions: Actions<T>
) {
  // Undefined while the box shows the chosen value.
  const [typed, setTyped] = useState<string>();
  const [open, setOpen] = useState(false);
  const [openings, setOpenings] = useState(0);
  const latest = useLatestRef(actions);
  const text = typed ?? '';

  const loaded = useAsync(
    open && typeof source === 'function' && [text, openings],
    async () => (typeof source === 'function' ? source(text.trim()) : { items: source }),
    text ? TYPING_PAUSE : 0
  );
  const page: OptionPage<T> = typeof source === 'function' ? (loaded.value ?? { items: [] }) : { items: source };
  const found = matches(page.items, text, !loaded.loading && custom).options;
  const shown = found.length > MOST_SHOWN ? [...found.slice(0, MOST_SHOWN - 1), ...found.slice(-1)] : found;
  const list = useOptionList(
    shown.map(({ value }) => value),
    open,
    text.trim() && shown.length > 0 ? 0 : -1
  );

  const show = () => {
    setOpenings(open ? openings : openings + 1);
    setOpen(true);
  };
  const close = () => {
    setOpen(false);
    setTyped(undefined);
    list.reset();
  };
  const choose = (value: T) => {
    close();
    actions.choose(value);
  };

  const takeTyped = (onlyIfCertain: boolean) => {
    const take = ({ items }: OptionPage<T>) => {
      const { options, certain } = matches(items, text, custom);
      if (options.length > 0 && (certain || !onlyIfCertain)) {
        latest.current.chooseTyped(options[0].value);
      }
    };
    close();
    if (typed === undefined) {
      return;
    }
    if (text.trim() === '') {
      actions.clear?.();
    } else if (typeof source === 'function' && loaded.loading) {
      // A quick typist is ahead of the server, and must not end up with a fragment of the name.
      source(text.trim()).then(take, () => take({ items: [] }));
    } else {
      take(page);
    }
  };

  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === 'Enter' && open && list.reached >= 0) {
      choose(shown[list.reached].value);
    } else if (event.key === 'Enter' && !open) {
      show();
    } else if (event.key === 'Enter') {
      takeTyped(false);
    } else if (event.key === 'Escape' && open) {
      // Grafana would close the panel editor.
      event.stopPropagation();
      close();
    } else if (list.move(event)) {
      show();
    } else {
      return;
    }
    event.preventDefault();
  };

  const note = () => {
    if (loaded.error) {
      return loaded.error;
    }
    if (loaded.loading) {
      return t('rows.loading', 'Loading…');
    }
    if (page.partial || found.length > shown.length) {
      return t('picker.there-are-more', 'There are more. Type to narrow the list.');
    }
    return shown.length === 0 ? t('picker.nothing-matches', 'Nothing matches.') : ownNote;
  };

  return {
    typed,
    menu: { state: list, open, options: shown, note: note(), onChoose: ({ value }: PickerOption<T>) => choose(value) },
    input: {
      ...list.input,
      onKeyDown,
      onClick: show,
      onBlur: () => takeTyped(true),
      onChange: (event: ChangeEvent<HTMLInputElement>) => {
        setTyped(event.currentTarget.value);
        list.reset();
        show();
      },
    },
  };
}
