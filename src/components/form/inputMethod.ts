import type { KeyboardEvent } from 'react';

// Safari ends a composition before it sends the key, which then has only this code to show for it.
const COMPOSING = 229;

/** For `onKeyDownCapture`. While an input method composes text, Enter, Escape and the arrow keys belong to it. */
export function leaveToInputMethod(event: KeyboardEvent): void {
  if (event.nativeEvent.isComposing || event.keyCode === COMPOSING) {
    event.stopPropagation();
  }
}
