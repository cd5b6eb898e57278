import { dateTimeFormat } from '@grafana/data';

import { valueText } from './valueText';

it.each([
  ['\ufffd\u0001', { type: 'BLOB' }, 'Binary data'],
  ['20260102', { type: 'DATE' }, '2026-01-02'],
  ['1700000000000000', { type: 'TIMESTAMP' }, dateTimeFormat(1700000000000)],
  ['12.0', { type: 'DOUBLE', unitId: 'kwatt' }, '12 kW'],
  ['9007199254740993', { type: 'INT64' }, '9007199254740993'],
])('shows %j of %j', (value, node, text) => {
  expect(valueText(value, node, 'us')).toBe(text);
});
