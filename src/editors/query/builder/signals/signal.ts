import type { DataType, Page, Window } from '../../../../api';

/** What While, Split by value and formulas can name. */
export interface Signal {
  /** As the query stores it. */
  name: string;
  /** What lists show in place of the name. */
  label?: string;
  /** As a formula names it, where that is not the plain or quoted name. */
  code?: string;
  type?: DataType;
  unit?: string;
  /** Where it comes from, if it is not one of the device's own measurements or fields. */
  origin?: string;
  /** It is listed before the device's own, since those hold the readings of several units or signals. */
  leads?: boolean;
  /** Tree model: the names of the series' tags and attributes. */
  constants?: string[];
  /** Lists the texts that it has held. */
  texts?: (search: Window & { contains: string }) => Promise<Page<string>>;
}

/** The signals of the devices that a query names. */
export interface OwnSignals {
  signals: Signal[];
  /** Those that the query's patterns or fields name. */
  selected: Signal[];
  /** Tree model: some of the paths that the query's patterns match. */
  paths: string[];
}

/** How many signals one look-up lists. */
export const MOST_SIGNALS = 2000;
