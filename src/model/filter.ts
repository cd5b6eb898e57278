import type { Condition, Filter, Operator } from './query';

export const takesMany = (operator: Operator) => operator === '=|' || operator === '!=|';

/** A filter's values, in whichever field they are stored. Provisioned ones may be numbers. */
export function valuesOf({ operator, value, values }: Filter): string[] {
  const one = value === undefined || value === null ? [] : [value];
  return (values?.length && (takesMany(operator) || one.length === 0) ? values : one).map(String);
}

/** The filter with an operator and values, stored in the field that the operator reads. */
export function withValues(filter: Filter, operator: Operator, values: string[]): Filter {
  const { value: _value, values: _values, ...rest } = filter;
  if (values.length === 0) {
    return { ...rest, operator };
  }
  return takesMany(operator) ? { ...rest, operator, values } : { ...rest, operator, value: values[0] };
}

export function isExpression(line: Condition): line is { expression: string } {
  return 'expression' in line && typeof line.expression === 'string';
}

/** The filled-in conditions, each in words. Beside others, an expression that has an `or` stands in brackets. */
export function conditionTexts(lines: Condition[], textOf: (filter: Filter) => string): string[] {
  const filled = lines.filter(isFilledIn);
  return filled.map((line) => {
    if (!isExpression(line)) {
      return textOf(line);
    }
    return filled.length > 1 && /\bor\b/i.test(line.expression) ? `(${line.expression})` : line.expression;
  });
}

/** The editor stores a line before it is filled in, and the backend passes over it. */
export function isFilledIn(line: Condition): boolean {
  return isExpression(line) ? line.expression.trim() !== '' : Boolean(line.key) && valuesOf(line).length > 0;
}

export function filterText(filter: Filter): string {
  return `${filter.key} ${filter.operator ?? '='} ${valuesOf(filter).join(', ')}`;
}
