import { SceneObjectBase, type SceneObjectState, type SceneRefreshPicker, type SceneTimePicker } from '@grafana/scenes';
import { Stack } from '@grafana/ui';
import React from 'react';

interface State extends SceneObjectState {
  time: SceneTimePicker;
  refresh: SceneRefreshPicker;
}

/** The two pickers, kept together at the right however many variables come before them. */
export class TimeControls extends SceneObjectBase<State> {
  static Component = Pickers;
}

function Pickers({ model }: { model: TimeControls }) {
  const { time, refresh } = model.state;
  return (
    <Stack grow={1} justifyContent="flex-end" wrap>
      <time.Component model={time} />
      <refresh.Component model={refresh} />
    </Stack>
  );
}
