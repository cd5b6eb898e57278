import { expect, test } from './fixtures';

test('a live step line holds its last value, and takes the next one', async ({ workbench, iotdb }) => {
  const start = Date.now() - 60_000;
  const write = (time, value) => iotdb.tree(`insert into ${iotdb.prefix}.a(time, sp) values (${time}, ${value})`);
  await write(start - 7_200_000, 75);
  const target = { series: [`${iotdb.prefix}.a.sp`], steps: true, live: true };
  await workbench.openDashboard({ panels: [{ title: 'Steps', targets: [target] }] });
  const values = async () =>
    Object.values(await workbench.panel('Steps').series()).flatMap((points) => points.map((point) => point![1]));
  await expect.poll(values).toEqual([75, 75]);
  await write(start, 80);
  await expect.poll(values).toEqual([75, 80, 80]);
});

test('live panels draw their range and then append, in both models', async ({ page, workbench, iotdb }) => {
  const { prefix, tableName } = iotdb;
  const start = Date.now() - 60_000;
  const behind = start - 1_800_000;
  const written = { a: [], slow: [], new: [] };
  const write = async (device, time, value) => {
    await iotdb.tree(`insert into ${prefix}.${device}(time, v) values (${time}, ${value})`);
    await iotdb.table(`insert into ${tableName}(time, unit, v) values (${time}, '${device}', ${value})`);
    written[device].push([time, value]);
  };
  await iotdb.table(`create table ${tableName} (unit string tag, v double field)`);
  await write('a', start, 1);
  await write('slow', behind, 2);

  const tree = { series: [`${prefix}.*.v`], live: true };
  const table = { model: 'table', database: 't', table: tableName, columns: ['v'], live: true };
  const channels = [];
  page.on('websocket', (socket) => channels.push(socket));
  await workbench.openDashboard({
    panels: [
      { title: 'Tree', targets: [tree] },
      { title: 'Table', targets: [table] },
      { title: 'Latest', targets: [{ ...tree, read: 'latest' }] },
      { title: 'Not live', targets: [{ ...tree, read: 'aggregate', aggregates: ['count'], interval: 'range' }] },
    ].map((panel, i) => ({ ...panel, gridPos: { x: (i % 2) * 12, y: i < 2 ? 0 : 8, w: 12, h: 8 } })),
  });
  const shows = (title, ...series) =>
    expect.poll(async () => Object.values(await workbench.panel(title).series())).toEqual(series);
  const bothShow = (...series) => Promise.all([shows('Tree', ...series), shows('Table', ...series)]);

  await bothShow(written.a, written.slow);
  expect(await workbench.panel('Not live').notices()).toContainEqual(
    expect.stringContaining('Aggregates cannot be live')
  );

  // This point may come with the read that closes the seam. The later ones must come over the channel.
  await write('a', start + 1, 3);
  await bothShow(written.a, written.slow);
  expect(channels).toHaveLength(3);
  for (let polls = 0; polls < 3; polls++) {
    await Promise.all(channels.map((socket) => socket.waitForEvent('framereceived')));
  }
  const reads = [];
  page.on('request', (request) => request.url().includes('/api/ds/query') && reads.push(request.postData()));
  await write('a', start + 2, 4);
  await write('slow', behind + 1, 5);
  await bothShow(written.a, written.slow);
  await shows('Latest', [[start + 2, 4]], [[behind + 1, 5]]);
  expect(reads).toEqual([]);

  await write('new', start, 6);
  await bothShow(written.a, written.new, written.slow);
});
