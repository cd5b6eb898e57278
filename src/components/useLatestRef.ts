import { useLayoutEffect, useRef } from 'react';

/** The value of the latest render, for callbacks that outlive the render which made them. */
export function useLatestRef<T>(value: T): { readonly current: T } {
  const ref = useRef(value);
  useLayoutEffect(() => {
    ref.current = value;
  });
  return ref;
}
