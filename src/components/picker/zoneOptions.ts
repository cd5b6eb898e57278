import type { PickerOption } from './matches';

const zones = new Set(['UTC', ...Intl.supportedValuesOf('timeZone')]);

export const ZONE_OPTIONS: PickerOption[] = [...zones].map((value) => ({ value, label: value }));
