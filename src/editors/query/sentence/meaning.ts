import { FieldType, getValueFormat, LoadingState, type PanelData } from '@grafana/data';
import { uniq } from 'lodash';

import { type IoTDBQuery, withDefaults } from '../../../model';
import { asRule } from '../edit';
import { sentenceOf } from './sentence';

/** The unit that all values of a query's result share, as Grafana writes it. */
function resultUnit({ series }: PanelData, refId: string): string | undefined {
  const fields = series.flatMap((frame) => (frame.refId === refId ? frame.fields : []));
  const [unit, ...others] = uniq(
    fields.flatMap(({ type, config }) => (type === FieldType.number ? [config.unit] : []))
  );
  const written = unit && others.length === 0 ? getValueFormat(unit)(1) : undefined;
  // Where Grafana scales the number, as it does for a share, its suffix is not the unit of the values.
  return written && Number(written.text) === 1 ? written.suffix?.trim() : undefined;
}

/** A builder query's sentence. The backend works out units, so the last result tells it, if it is of the same query. */
export function meaningOf(query: IoTDBQuery, inRule: boolean, data?: PanelData): string {
  const say = (stored: IoTDBQuery, unit?: string) => sentenceOf(withDefaults(inRule ? asRule(stored) : stored), unit);
  const ran = data?.request?.targets.find(({ refId }) => refId === query.refId);
  const isCurrent = data && ran && data.state !== LoadingState.Loading && say(ran) === say(query);
  return say(query, isCurrent ? resultUnit(data, query.refId) : undefined);
}
