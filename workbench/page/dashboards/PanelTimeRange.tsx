import { getDefaultTimeRange, rangeUtil, type TimeRange } from '@grafana/data';
import { SceneTimeRangeTransformerBase, type SceneTimeRangeState } from '@grafana/scenes';
import { PanelChrome, Text } from '@grafana/ui';
import React from 'react';

/** A panel's own relative range. It gives way when the dashboard's range is absolute. */
export class PanelTimeRange extends SceneTimeRangeTransformerBase<SceneTimeRangeState> {
  static Component = Caption;

  constructor(private readonly timeFrom: string) {
    super({ from: 'now-6h', to: 'now', value: getDefaultTimeRange() });
  }

  protected ancestorTimeRangeChanged({ value: outer }: SceneTimeRangeState): void {
    const { from, to } = rangeUtil.describeTextRange(this.timeFrom);
    const relative = rangeUtil.isRelativeTimeRange(outer.raw);
    const value: TimeRange = relative ? rangeUtil.convertRawToRange({ from, to }, this.getTimeZone()) : outer;
    this.setState({ from, to, value });
  }
}

function Caption({ model }: { model: PanelTimeRange }) {
  const { raw } = model.useState().value;
  return (
    rangeUtil.isRelativeTimeRange(raw) && (
      <PanelChrome.TitleItem>
        <Text color="link" variant="bodySmall">
          {rangeUtil.describeTimeRange(raw)}
        </Text>
      </PanelChrome.TitleItem>
    )
  );
}
