import { readFileSync } from 'node:fs';
import ts from 'typescript';

import rules from '../../pkg/live/testdata/rules.json';
import backend from '../../pkg/query/testdata/model.json';
import * as model from '.';

function declaredFields() {
  const source = ts.createSourceFile('query.ts', readFileSync(`${__dirname}/query.ts`, 'utf8'), ts.ScriptTarget.Latest);
  const query = source.statements.find((node) => ts.isInterfaceDeclaration(node) && node.name.text === 'IoTDBQuery');
  return query.members.map((member) => member.name.text);
}

const described = (part) =>
  Object.fromEntries(Object.entries(backend).flatMap(([name, field]) => (part in field ? [[name, field[part]]] : [])));

describe('the query model, against the description that the backend is tested with', () => {
  it('has the same fields', () => {
    expect(declaredFields().sort()).toEqual(Object.keys(backend).sort());
  });

  it('has the same defaults', () => {
    expect(model.withDefaults({})).toEqual({ ...described('default'), editor: 'builder' });
  });

  it('has the same choices', () => {
    const sorted = (lists) => Object.entries(lists).map(([name, list]) => [name, [...list].sort()]);
    const choices = {
      model: model.MODELS,
      editor: model.EDITORS,
      format: model.FORMATS,
      read: model.READS,
      fill: model.FILLS,
      between: model.BETWEENS,
      filters: model.OPERATORS,
      order: model.ORDERS,
      combine: model.COMBINES,
    };
    expect(sorted(choices).sort()).toEqual(sorted(described('choices')).sort());
  });

  it.each(rules)('has the same rule for live: $query', ({ query, reason }) => {
    expect(model.whyNotLive(query)).toBe(reason);
  });
});

it.each([
  [{ by: 'max' }, true],
  [{ order: 'asc' }, true],
  [{ count: '', by: '' }, false],
])('Top with %j sorts, and so cannot be live: %s', (top, sorts) => {
  expect(model.whyNotLive({ series: ['root.a.*.v'], top }) !== undefined).toBe(sorts);
});

it.each([
  [{ holdFor: '15m' }, false],
  [{ holdFor: 'Forever' }, true],
  [{ between: 'previous' }, true],
  [{ between: 'next' }, false],
])('a line with %j can be live: %s', (fields, canBeLive) => {
  expect(model.whyNotLive({ series: ['root.a.v'], ...fields }) === undefined).toBe(canBeLive);
});

it.each([
  [{}, false],
  [{ series: [' '] }, false],
  [{ series: ['root.a.b'] }, true],
  [{ series: 'root.a.b' }, true],
  [{ sql: 'select 1' }, true],
  [{ rawSql: 'select 1' }, true],
  [{ sql: 'select 1', editor: 'builder' }, false],
  [{ series: ['root.a.b'], editor: 'sql' }, false],
  [{ model: 'table', table: 'm' }, false],
  [{ model: 'table', table: 'm', columns: ['v'] }, true],
])('judges only the half that runs: %j is complete: %s', (query, complete) => {
  expect(model.isComplete(query)).toBe(complete);
});

it.each([
  [{ sqlType: 'SQL: Table Model', editor: 'builder' }, true],
  [{ expression: [] }, true],
  [{ expression: '$A * 2' }, false],
  [{ sql: 'select 1', instant: true }, false],
])('knows a query of the official plugin: %j is one: %s', (query, official) => {
  expect(model.isOfficial(query)).toBe(official);
});
