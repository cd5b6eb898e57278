import {
  ControlsLabel,
  sceneGraph,
  SceneObjectBase,
  type SceneDataLayerProvider,
  type SceneDataLayerSet,
} from '@grafana/scenes';
import { Stack } from '@grafana/ui';
import React from 'react';

/** A labelled switch for each of the dashboard's annotation queries, with its error if it has one. */
export class AnnotationSwitches extends SceneObjectBase {
  static Component = Switches;
}

function Switches({ model }: { model: AnnotationSwitches }) {
  const { layers } = (sceneGraph.getData(model) as SceneDataLayerSet).state;
  return layers.map((layer) => <Switch key={layer.state.key} layer={layer} />);
}

function Switch({ layer }: { layer: SceneDataLayerProvider }) {
  const { key, name, data, isHidden } = layer.useState();
  return (
    !isHidden && (
      <Stack gap={0}>
        <ControlsLabel htmlFor={`data-layer-${key}`} label={name} error={data?.errors?.[0]?.message} />
        <layer.Component model={layer} />
      </Stack>
    )
  );
}
