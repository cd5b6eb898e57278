import { uniqueId } from 'lodash';
import { useState } from 'react';

interface Row<T> {
  key: string;
  item: T;
}

/** Edits a stored list. Each item has a key that moves with it, so that its row keeps the focus and unsaved text. */
export function useRows<T>(items: T[], onChange: (items: T[]) => void) {
  const [keys, setKeys] = useState<string[]>([]);
  const rows = items.map((item, index): Row<T> => ({ key: keys[index] ?? `stored-${index}`, item }));
  const store = (next: Array<Row<T>>) => {
    setKeys(next.map(({ key }) => key));
    onChange(next.map(({ item }) => item));
  };
  const without = (index: number) => rows.filter((_, at) => at !== index);
  return {
    rows,
    add: (item: T) => store([...rows, { key: uniqueId(), item }]),
    replace: (index: number, item: T) => store(rows.map((row, at) => (at === index ? { ...row, item } : row))),
    move: (from: number, to: number) => store([...without(from).slice(0, to), rows[from], ...without(from).slice(to)]),
    remove: (index: number) => store(without(index)),
  };
}
