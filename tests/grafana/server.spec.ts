// What Grafana's server does with the backend, with no frontend code between them.
import { expect, test } from '@grafana/plugin-e2e';

test('an expression pairs two queries by device', async ({ request }) => {
  const latest = (refId, name) => ({
    refId,
    datasource: { uid: 'iotdb' },
    series: [`root.plant.{pump1,pump2}.${name}`],
    read: 'aggregate',
    interval: 'range',
  });
  const product = {
    refId: 'C',
    datasource: { uid: '__expr__', type: '__expr__' },
    type: 'math',
    expression: '$A * $B',
  };
  const response = await request.post('/api/ds/query', {
    data: { from: 'now-1h', to: 'now', queries: [latest('A', 'voltage'), latest('B', 'current'), product] },
  });
  await expect(response).toBeOK();
  const { results } = await response.json();
  const byDevice = ({ frames }) =>
    Object.fromEntries(frames.map(({ schema, data }) => [schema.fields.at(-1).labels.device, data.values.at(-1)[0]]));
  const [voltage, current, power] = [results.A, results.B, results.C].map(byDevice);
  expect(Object.keys(power).sort()).toEqual(['root.plant.pump1', 'root.plant.pump2']);
  for (const device of Object.keys(power)) {
    expect(power[device]).toBeCloseTo(voltage[device] * current[device]);
  }
});

test('the scheduler raises the silence rule for the silent machine', async ({ request }) => {
  test.setTimeout(240_000);
  const raised = async () => {
    const { data } = await (await request.get('/api/prometheus/grafana/api/v1/rules')).json();
    const rule = data.groups.flatMap(({ rules }) => rules).find(({ name }) => name === 'Sensor silent for ten minutes');
    return (rule?.alerts ?? [])
      .filter(({ state }) => /^(Pending|Alerting)$/.test(state))
      .map(({ labels }) => labels.device);
  };
  await expect.poll(raised, { timeout: 180_000 }).toContain('root.plant.dryer');
});
