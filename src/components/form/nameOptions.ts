import type { ComboboxOption } from '@grafana/ui';

import { variableNames } from '../variableNames';

/** Options for a picker of names, with the dashboard's variables after them. */
export function nameOptions(names: Array<string | ComboboxOption> = []): ComboboxOption[] {
  return [
    ...names.map((name) => (typeof name === 'string' ? { value: name, label: name } : name)),
    ...variableNames().map((name) => ({ value: `$${name}`, label: `$${name}` })),
  ];
}
