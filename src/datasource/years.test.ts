import { rangeUtil } from '@grafana/data';
import { setBackendSrv, setTemplateSrv } from '@grafana/runtime';
import { lastValueFrom, of } from 'rxjs';

import { IoTDBDataSource } from './DataSource';

const datasource = new IoTDBDataSource({ uid: 'iotdb', jsonData: {}, meta: {} });

describe.each([
  ['in the year 9000', Date.UTC(9000, 0, 1), Date.UTC(9000, 0, 2)],
  ['in the year 1000', Date.UTC(1000, 0, 1), Date.UTC(1000, 0, 2)],
  ['that ends in the year 9999', Date.UTC(2020, 0, 1), Date.UTC(9999, 0, 1)],
])('a range %s, which Grafana’s server would move to other years', (_name, from, to) => {
  const targets = [{ refId: 'A', series: ['root.a.v'] }];

  it('is refused', async () => {
    const fetch = jest.fn(() => of({ data: { results: {} } }));
    setBackendSrv({ fetch });
    const range = rangeUtil.convertRawToRange({ from: new Date(from).toISOString(), to: new Date(to).toISOString() });
    const { errors } = await lastValueFrom(datasource.query({ targets, range, scopedVars: {} }));
    expect(errors).toEqual([{ refId: 'A', message: expect.stringContaining('1678 to 2261') }]);
    expect(fetch).not.toHaveBeenCalled();
  });

  it('is refused beside an expression', () => {
    const ends = { '${__from}': String(from), '${__to}': String(to) };
    setTemplateSrv({ replace: (text) => ends[text] ?? text, getVariables: () => [] });
    expect(() => datasource.interpolateVariablesInQueries(targets, {})).toThrow('1678 to 2261');
  });
});
