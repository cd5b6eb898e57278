import { splitName, unquote } from '../language';

const PLACEHOLDER = /[{｛]{2}\s*(.+?)\s*[}｝]{2}/g;
const NODE_NUMBER = /^(?:node[\s:._]?)?(-?\d+)$/;

/** Fills in a legend for a row, as the backend does for a series. `cells` are the row's values by their columns' names. */
export function rowLegend(template: string, cells: Record<string, string>, measurement: string): string {
  const nodes = cells.device?.startsWith('root.') ? [...splitName(cells.device).map(unquote), measurement] : [];
  const known = [...Object.entries(cells), ['measurement', measurement], ['alias', measurement]];
  const valueOf = (key: string) => {
    // A table's names have no letter case.
    const cell = known.find(([name]) => name === key) ?? known.find(([name]) => name === key.toLowerCase());
    const level = NODE_NUMBER.exec(key)?.[1];
    return cell?.[1] ?? (level && nodes.at(Number(level))) ?? '';
  };
  return template.replace(PLACEHOLDER, (_, key: string) => valueOf(key)).trim();
}
