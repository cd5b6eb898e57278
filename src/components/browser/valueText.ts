import { dateTimeFormat, formattedValueToString, getValueFormat } from '@grafana/data';
import { t } from '@grafana/i18n';

import type { ServerInfo, TreeNode } from '../../api';

const TICKS_PER_MILLISECOND = { ms: 1, us: 1e3, ns: 1e6 };

function withUnit(value: number, unitId: string): string {
  const formatted = getValueFormat(unitId)(value);
  // Grafana pads a small number with zeros.
  return formattedValueToString({ ...formatted, text: formatted.text.replace(/^(-?\d+\.\d*[1-9])0+$/, '$1') });
}

/** A series' value as people read it, from the text that the server prints. */
export function valueText(value: string, node: TreeNode, precision: ServerInfo['precision'] = 'ms'): string {
  switch (node.type) {
    case 'BLOB':
      return t('value-text.binary-data', 'Binary data');
    case 'DATE':
      return value.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
    case 'TIMESTAMP':
      return /^-?\d+$/.test(value) ? dateTimeFormat(Number(value) / TICKS_PER_MILLISECOND[precision]) : value;
    case 'INT32':
    case 'INT64':
    case 'FLOAT':
    case 'DOUBLE':
      return node.unitId ? withUnit(Number(value), node.unitId) : value;
    default:
      return value;
  }
}
