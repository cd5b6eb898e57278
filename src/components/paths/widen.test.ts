import { widerPatterns } from './widen';

test('a series widens to its device, then level by level, then to any depth', () => {
  expect(widerPatterns('root.plant.north.`p.1`.temp')).toEqual([
    'root.plant.north.`p.1`.*',
    'root.plant.north.*.temp',
    'root.plant.*.*.temp',
    'root.plant.*.`p.1`.temp',
    'root.**.temp',
  ]);
});

test('a pattern is never offered itself, nor anything narrower', () => {
  expect(widerPatterns('root.plant.*.temp')).toEqual(['root.plant.*.*', 'root.**.temp']);
  expect(widerPatterns('root.plant.**')).toEqual([]);
  expect(widerPatterns('')).toEqual([]);
});
