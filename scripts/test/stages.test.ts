import { Stages } from './stages';

let lines;
beforeEach(() => {
  lines = [];
  jest.spyOn(console, 'log').mockImplementation((line) => lines.push(line));
});
afterEach(() => jest.restoreAllMocks());

const counted = (ok, passed, failed) => async () => ({ ok, tally: { passed, failed, skipped: 0 } });

test.each([
  ['passes', counted(true, 3, 0), 0, '5 passed, 0 failed'],
  ['has failing tests', counted(false, 3, 2), 1, '5 passed, 2 failed'],
  ['crashes after its tests pass', counted(false, 3, 0), 1, '5 passed, 1 failed'],
  ['finds no test', counted(true, 0, 0), 1, '2 passed, 1 failed'],
  ['throws', () => Promise.reject(new Error('no')), 1, '2 passed, 1 failed'],
])('a stage that %s', async (_, work, status, summary) => {
  const stages = new Stages();
  await stages.run('first', work);
  await stages.run('second', counted(true, 2, 0));
  expect([stages.finish(), lines.at(-1)]).toEqual([status, summary]);
});

test('a stage whose need failed is not run, and fails', async () => {
  const work = jest.fn();
  expect(await new Stages().run('tests', work, [Promise.resolve(false)])).toBe(false);
  expect(work).not.toHaveBeenCalled();
});
