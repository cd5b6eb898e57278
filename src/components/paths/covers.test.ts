import { covers } from './covers';

it.each([
  ['root.*.p1.temp', true],
  ['root.**', true],
  ['root.**.p*.{temp,flow}', true],
  ['root.north.`p1`.temp', true],
  ['root.*.temp', false],
  ['root.north.p1.**.temp', false],
  ['root.north.`p*`.temp', false],
  ['root.other.**', false],
  ['root.$site.p1.temp', false],
])('%s covers root.north.p1.temp: %s', (pattern, covered) => {
  expect(covers(pattern, 'root.north.p1.temp')).toBe(covered);
});
