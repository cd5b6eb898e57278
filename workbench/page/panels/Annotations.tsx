import { css } from '@emotion/css';
import {
  colorManipulator,
  DataFrameView,
  textUtil,
  type AnnotationEvent,
  type DataFrame,
  type TimeRange,
} from '@grafana/data';
import { DEFAULT_ANNOTATION_COLOR, Tooltip, useTheme2, type UPlotConfigBuilder } from '@grafana/ui';
import React, { useLayoutEffect, useState } from 'react';
import { createPortal } from 'react-dom';

export function readAnnotations(frames: DataFrame[] = []): AnnotationEvent[] {
  return frames.flatMap((frame) => new DataFrameView<AnnotationEvent>(frame).toArray());
}

/** Grafana shows an annotation's title and text as HTML. */
function shown(html = ''): string | null {
  return new DOMParser().parseFromString(textUtil.sanitize(html), 'text/html').body.textContent;
}

interface Props {
  config: UPlotConfigBuilder;
  marks: AnnotationEvent[];
  timeRange: TimeRange;
}

const band = css({ position: 'absolute', top: 0, bottom: 0, pointerEvents: 'none' });
const handle = css({ position: 'absolute', top: '100%', left: -3, right: -3, height: 5, pointerEvents: 'auto' });

/** Events as dashed lines and regions as bands, laid over the plot. */
export function Annotations({ config, marks, timeRange }: Props) {
  const theme = useTheme2();
  const [plotArea, setPlotArea] = useState<HTMLElement>();
  useLayoutEffect(() => config.addHook('init', (plot) => setPlotArea(plot.over)), [config]);

  const [from, to] = [timeRange.from.valueOf(), timeRange.to.valueOf()];
  const percent = (time: number) => (100 * (Math.min(Math.max(time, from), to) - from)) / (to - from);
  const drawn = marks.map(({ time = NaN, timeEnd, isRegion, title, text, tags, color: name }, index) => {
    const end = isRegion && timeEnd ? timeEnd : time;
    if (!(end >= from && time <= to)) {
      return null;
    }
    const color = theme.visualization.getColorByName(name || DEFAULT_ANNOTATION_COLOR);
    const edge = `1px dashed ${color}`;
    const label = [shown(title), shown(text), tags?.join(', ')].filter(Boolean).join(' · ');
    const style = {
      left: `${percent(time)}%`,
      width: `${percent(end) - percent(time)}%`,
      borderLeft: edge,
      borderRight: end > time ? edge : undefined,
      background: colorManipulator.alpha(color, 0.1),
    };
    return (
      <div key={index} className={band} style={style}>
        <Tooltip content={label}>
          <div
            role="img"
            aria-label={`${end > time ? 'Region' : 'Event'}: ${label}`}
            className={handle}
            style={{ background: color }}
          />
        </Tooltip>
      </div>
    );
  });
  return plotArea && createPortal(drawn, plotArea);
}
