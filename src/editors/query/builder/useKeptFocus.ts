import { type SyntheticEvent, useLayoutEffect, useRef } from 'react';

/**
 * The props of an element in which the focus stays when its control goes away. It moves to a part (`data-part`) that
 * has just been added, or else to the box beside the control, or else to the first Add button (`data-adds`).
 */
export function useKeptFocus() {
  const ref = useRef<HTMLDivElement>(null);
  const used = useRef<{ control: Element; parent: Element | null }>(undefined);
  const parts = useRef<Element[]>([]);

  useLayoutEffect(() => {
    const before = parts.current;
    parts.current = [...(ref.current?.querySelectorAll('[data-part]') ?? [])];
    if (!used.current) {
      return;
    }
    const { control, parent } = used.current;
    const isLost = !control.isConnected && document.activeElement === document.body;
    const newPart = parts.current.find((part) => !before.includes(part));
    if (newPart && (isLost || (control === document.activeElement && control.matches('[data-adds]')))) {
      (newPart.querySelector('input') ?? newPart.querySelector('button'))?.focus();
    } else if (isLost) {
      const beside = parent?.isConnected ? parent.querySelector('input') : null;
      (beside ?? ref.current?.querySelector<HTMLElement>('[data-adds]'))?.focus();
    }
  });

  const onFocus = ({ target }: SyntheticEvent) => {
    used.current = target instanceof Element ? { control: target, parent: target.parentElement } : undefined;
  };
  return { ref, onFocus };
}
