import { type AriaAttributes, type KeyboardEvent, type KeyboardEventHandler, useId, useState } from 'react';

import { leaveToInputMethod } from './inputMethod';

/** The state that a text box shares with the `OptionList` below it. */
export interface OptionListState {
  id: string;
  /** The index of the option that the arrow keys have reached, or -1. */
  reached: number;
  /** The highlighted option: the one reached, or else the one that Enter would take. */
  highlighted: number;
  /** The attributes that make an input the list's combobox. */
  input: AriaAttributes & {
    role: 'combobox';
    autoComplete: 'off';
    spellCheck: false;
    onKeyDownCapture: KeyboardEventHandler;
  };
  /** Moves the highlight on an arrow key, and reports whether it was one. */
  move: (event: KeyboardEvent) => boolean;
  reset: () => void;
}

/** `keys` names the options that are shown. The highlight follows its option when the list changes. */
export function useOptionList(keys: string[], open: boolean, suggested = -1): OptionListState {
  const id = useId();
  const [key, setKey] = useState<string>();
  const reached = key === undefined ? -1 : keys.indexOf(key);
  const highlighted = reached >= 0 ? reached : suggested;

  const move = (event: KeyboardEvent) => {
    if (event.key === 'ArrowDown') {
      setKey(keys[(highlighted + 1) % keys.length]);
    } else if (event.key === 'ArrowUp') {
      setKey(keys.at(Math.max(highlighted, 0) - 1));
    } else {
      return false;
    }
    return true;
  };

  const input = {
    role: 'combobox',
    'aria-autocomplete': 'list',
    'aria-expanded': open,
    'aria-controls': id,
    'aria-activedescendant': open && highlighted >= 0 ? `${id}-${highlighted}` : undefined,
    autoComplete: 'off',
    spellCheck: false,
    onKeyDownCapture: leaveToInputMethod,
  } as const;
  return { id, reached, highlighted, input, move, reset: () => setKey(undefined) };
}
