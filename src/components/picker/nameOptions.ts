import type { Api, Page } from '../../api';
import { detailsText } from '../detailsText';
import { variableNames } from '../variableNames';
import type { PickerOption } from './matches';
import type { OptionPage } from './usePicker';

/** Options for a picker of names, with the dashboard's variables after them. */
export function nameOptions(names: Array<string | PickerOption> = []): PickerOption[] {
  return [
    ...names.map((name) => (typeof name === 'string' ? { value: name, label: name } : name)),
    ...variableNames().map((name) => ({ value: `$${name}`, label: `$${name}` })),
  ];
}

/** `nameOptions` for a list that the server gives. */
export async function namePage(page: Promise<Page<string>>): Promise<OptionPage<string>> {
  const { items, partial } = await page;
  return { items: nameOptions(items), partial };
}

/** `namePage` for tables, with what the server tells of each. */
export async function tablePage(api: Api, database?: string): Promise<OptionPage<string>> {
  const { items, details } = await api.tables({ database });
  return {
    items: nameOptions(items.map((name) => ({ value: name, label: name, description: detailsText(details?.[name]) }))),
  };
}
