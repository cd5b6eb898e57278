import { useUrlSync } from '@grafana/scenes';
import React, { type PropsWithChildren } from 'react';
import { useActive } from '../layout/useActive';
import type { DashboardScene } from './DashboardScene';

/** Shows a scene with its state in the address. Editors go below it, once its variables are there to be read. */
export function SceneView({ scene, children }: PropsWithChildren<{ scene: DashboardScene }>) {
  useUrlSync(scene);
  return (
    useActive(scene) && (
      <>
        <div>
          <scene.Component model={scene} />
        </div>
        {children}
      </>
    )
  );
}
