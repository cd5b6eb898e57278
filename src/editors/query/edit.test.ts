import { LoadingState, type PanelData } from '@grafana/data';

import { type IoTDBQuery, valuesOf, withDefaults, withValues } from '../../model';
import { aggregatesFor, fillsFor, operatorsFor } from './builder/offers';
import { edited } from './edit';
import { lastRun } from './lastRun';

test('an edit keeps unknown fields and the other half, and stores no defaults', () => {
  const stored = { refId: 'A', rawSql: 'select 1', legend: 'x', later: { a: null } };
  expect(edited(stored, { editor: 'builder', legend: undefined, splitBy: [] })).toStrictEqual({
    refId: 'A',
    rawSql: 'select 1',
    later: { a: null },
    editor: 'builder',
    splitBy: [],
  });
});

test.each([
  [{ sql: 'a', where: 'b' }, { legend: 'x' }, { rawSql: 'a', expr: 'b', legend: 'x' }],
  [{ sql: 'old', rawSql: 'a', where: 'old', expr: 'b' }, {}, { rawSql: 'a', expr: 'b' }],
  [{ sql: 'a', rawSql: '', where: 'b', expr: ' ' }, {}, { rawSql: 'a', expr: 'b' }],
  [{ sql: 'a', where: 'b' }, { rawSql: '', expr: undefined }, { rawSql: '' }],
  [{ sqlType: 'SQL: Table Model', sql: 'a' }, {}, { sqlType: 'SQL: Table Model', sql: 'a' }],
])('an edit of %j with %j leaves the text under the keys that public dashboards hide', (stored, fields, want) => {
  expect(edited({ refId: 'A', ...stored }, fields)).toStrictEqual({ refId: 'A', ...want });
});

test('one value stored for a list is shown as a list', () => {
  const stored: IoTDBQuery = JSON.parse('{"refId":"A","series":"root.a.b","aggregates":"max","splitBy":null}');
  expect(withDefaults(stored)).toMatchObject({ series: ['root.a.b'], aggregates: ['max'], splitBy: undefined });
});

test('text is offered no arithmetic, unless a number is among the series', () => {
  const offered = (query) => aggregatesFor(['TEXT', 'BLOB'], query).sort().join(' ');
  expect(offered({})).toBe('age changes count coverage duration first last share');
  expect(offered({ byValue: 'state' })).toBe('changes count coverage duration first last share starts');
  expect(fillsFor(['STRING'])).toEqual(['none', 'previous']);
  for (const types of [['TEXT', 'DOUBLE'], ['BOOLEAN'], []] as const) {
    expect(aggregatesFor([...types], { refId: 'A' })).toContain('timeOn');
  }
  expect(operatorsFor('DOUBLE')).not.toContain('=~');
  expect(operatorsFor('STRING')).not.toContain('<');
});

test('a filter’s value moves to the field that its operator reads', () => {
  const one = { key: 'site', operator: '=', value: '' } as const;
  const many = withValues(one, '=|', valuesOf(one));
  expect(many).toStrictEqual({ key: 'site', operator: '=|', values: [''] });
  expect(withValues(many, '!=', ['a', 'b'])).toStrictEqual({ key: 'site', operator: '!=', value: 'a' });
  expect(withValues(many, '=|', [])).toStrictEqual({ key: 'site', operator: '=|' });
});

test('an error belongs to the query and the text that caused it', () => {
  const data = {
    state: LoadingState.Error,
    series: [{ refId: 'B', meta: { executedQueryString: 'select 2' } }],
    errors: [{ refId: 'A', message: 'line 1:0' }],
    request: {
      targets: [
        { refId: 'A', sql: 'oops' },
        { refId: 'B', sql: 'select 2' },
      ],
    },
  } as unknown as PanelData;
  expect(lastRun(data, { refId: 'A', rawSql: 'oops' })).toEqual({ error: 'line 1:0' });
  expect(lastRun(data, { refId: 'A', sql: 'select 1' })).toEqual({});
  expect(lastRun(data, { refId: 'B', sql: 'select 2' })).toEqual({ executed: 'select 2' });
});
