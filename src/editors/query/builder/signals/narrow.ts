import type { TableColumn } from '../../../../api';

const NAMES_SIGNAL =
  /^(signal|metric|measure(ment)?|sensor|point|tag|param(eter)?|variable|channel|property|item|key|name|测点|指标|点位|信号|参数)_?(name|id|key|code|名|名称)?$/i;
const HOLDS_ANY_VALUE = /^(v|readings?|数?值)$|(^|_)val(ue)?(_|$)|value$/i;
/** A value of each type, and its quality. */
const MOST_FIELDS = 6;

/** The tag that seems to hold the names of signals, in a table whose few fields are called just "value". */
export function likelySignalTag(columns: TableColumn[]): string | undefined {
  const named = (wanted: TableColumn['category']) =>
    columns.flatMap(({ name, category }) => (category === wanted ? name : []));
  const fields = named('field');
  const isNarrow = fields.length <= MOST_FIELDS && fields.some((name) => HOLDS_ANY_VALUE.test(name));
  // Tags run from the general to the particular.
  return isNarrow ? named('tag').findLast((name) => NAMES_SIGNAL.test(name)) : undefined;
}
