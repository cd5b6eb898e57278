import { tallyGo } from './tally';

const events = (...list) =>
  list.map(([Action, Test, Output]) => JSON.stringify({ Action, Package: 'x/pkg', Test, Output })).join('\n');

test('Go tests count once each, through their subtests', () => {
  const text = events(
    ['pass', 'TestA/one'],
    ['output', 'TestA/a/b', 'wanted 1\n'],
    ['fail', 'TestA/a/b'],
    ['fail', 'TestA'],
    ['output', 'TestB', 'chatter\n'],
    ['pass', 'TestB'],
    ['skip', 'TestC']
  );
  expect(tallyGo(text)).toEqual({ passed: 2, failed: 1, skipped: 1, report: 'wanted 1\n' });
});

test('a Go test that fails after its subtests passed, or never ends, has failed', () => {
  const text = events(['pass', 'TestA/one'], ['fail', 'TestA'], ['run', 'TestB'], ['output', 'TestB', 'panic\n']);
  expect(tallyGo(text)).toEqual({ passed: 1, failed: 2, skipped: 0, report: 'panic\n' });
});
