import type { DataType } from '../../../api';
import { type Aggregate, AGGREGATES, type Fill, FILLS, type Operator } from '../../../model';

const FOR_ANY_TYPE: Aggregate[] = ['count', 'first', 'last', 'age', 'changes'];

export function isNumber(type?: DataType): boolean {
  return type === 'INT32' || type === 'INT64' || type === 'FLOAT' || type === 'DOUBLE';
}

/** Whether no arithmetic suits any of the series. No types means that they are not known, which rules nothing out. */
function allText(types: DataType[]): boolean {
  return types.length > 0 && !types.some((type) => isNumber(type) || type === 'BOOLEAN');
}

export function aggregatesFor(types: DataType[]): readonly Aggregate[] {
  return allText(types) ? FOR_ANY_TYPE : AGGREGATES;
}

export function fillsFor(types: DataType[]): readonly Fill[] {
  return allText(types) ? ['none', 'previous'] : FILLS;
}

/** A label, or a column that is not known, is text. */
export function operatorsFor(type: DataType = 'STRING'): Operator[] {
  if (type === 'BOOLEAN') {
    return ['=', '!='];
  }
  const ordered = type !== 'STRING' && type !== 'TEXT';
  return ['=', '!=', '=|', '!=|', ...(ordered ? (['<', '<=', '>', '>='] as const) : (['=~', '!~'] as const))];
}

/** The options whose value is offered or already stored: a stored value must stay in sight to be changed. */
export function keepOffered<T, O extends { value: T }>(options: O[], values: readonly T[], stored: readonly T[]): O[] {
  return options.filter(({ value }) => values.includes(value) || stored.includes(value));
}
