import type { DataType } from '../../../api';
import {
  type Aggregate,
  AGGREGATES,
  type Fill,
  FILLS,
  FOR_ANY_TYPE,
  hasConditions,
  hasFormulas,
  type IoTDBQuery,
  NEEDING_CONDITIONS,
  OF_NEWEST_POINT,
  type Operator,
  TOTALS,
} from '../../../model';

/** Whether the values of neighbouring buckets add up to the value of their whole time. */
export const isTotal = (name: Aggregate) => TOTALS.includes(name);

export function isNumber(type?: DataType): boolean {
  return type === 'INT32' || type === 'INT64' || type === 'FLOAT' || type === 'DOUBLE';
}

export const isContinuous = (type?: DataType) => type === 'FLOAT' || type === 'DOUBLE';

/** Whether no arithmetic suits any of the series. No types means that they are not known, which rules nothing out. */
function allText(types: DataType[]): boolean {
  return types.length > 0 && !types.some((type) => isNumber(type) || type === 'BOOLEAN');
}

/** The aggregates that have a meaning for these series, beside the query's conditions and formulas. */
export function aggregatesFor(types: DataType[], query: IoTDBQuery): Aggregate[] {
  const suited: Aggregate[] = allText(types) ? FOR_ANY_TYPE : [...AGGREGATES, 'p95'];
  const conditional = hasConditions(query) || Boolean(query.while?.length) || query.read === 'episodes';
  return suited.filter((name) => {
    if (OF_NEWEST_POINT.includes(name)) {
      return !conditional && !hasFormulas(query);
    }
    return !NEEDING_CONDITIONS.includes(name) || conditional;
  });
}

export function fillsFor(types: DataType[]): readonly Fill[] {
  return allText(types) ? ['none', 'previous'] : FILLS;
}

/** A label, or a column that is not known, is text. With `textAsNumber`, text can be compared with a number too. */
export function operatorsFor(type: DataType = 'STRING', textAsNumber = false): Operator[] {
  if (type === 'BOOLEAN') {
    return ['=', '!='];
  }
  const isText = type === 'STRING' || type === 'TEXT';
  const matching: Operator[] = isText ? ['=~', '!~'] : [];
  const ordering: Operator[] = !isText || textAsNumber ? ['<', '<=', '>', '>='] : [];
  return ['=', '!=', '=|', '!=|', ...matching, ...ordering];
}

/** A measured value is rarely equal to a number. */
export function firstOperator(type?: DataType): Operator {
  return isContinuous(type) ? '>' : '=';
}

/** The options whose value is offered or already stored: a stored value must stay in sight to be changed. */
export function keepOffered<T, O extends { value: T }>(options: O[], values: readonly T[], stored: readonly T[]): O[] {
  return options.filter(({ value }) => values.includes(value) || stored.includes(value));
}
