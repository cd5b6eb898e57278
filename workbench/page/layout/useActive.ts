import type { SceneObject } from '@grafana/scenes';
import { useCallback, useSyncExternalStore } from 'react';

/** Keeps a scene object active while the component is shown, and says when it first is. */
export function useActive(object: SceneObject): boolean {
  const activate = useCallback(
    (changed: () => void) => {
      const deactivate = object.activate();
      changed();
      return deactivate;
    },
    [object]
  );
  return useSyncExternalStore(activate, () => object.isActive);
}
