import { useRef } from 'react';

import type { Model, VariableQuery } from '../../model';
import { type List, withList } from './lists';

type Narrowing = Pick<VariableQuery, 'lookup' | 'filters' | 'expr'>;

/** `withList` with a memory: while the editor is open, a model's look-up comes back as it was left. */
export function useListSwitch(query: VariableQuery): (list: List['lookup']) => VariableQuery {
  const left = useRef<Partial<Record<Model, Narrowing>>>({});
  return (list) => {
    const { model = 'tree', lookup, filters, expr } = query;
    if (lookup) {
      left.current[model] = { lookup, filters, expr };
    }
    const earlier = list && left.current[list.model];
    return withList(earlier ? { ...query, ...earlier, model: list.model } : query, list);
  };
}
