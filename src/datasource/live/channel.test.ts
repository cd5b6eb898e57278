import { isValidLiveChannelAddress } from '@grafana/data';

import shared from '../../../pkg/live/testdata/channel.json';
import { tailAddress, tailPath } from './channel';

it('hashes as the backend does', () => {
  expect(tailPath(shared.data)).toBe(shared.path);
});

it('gives panels that read the same points one channel, and others their own', () => {
  const query = { refId: 'A', series: ['root.$v.t'], variables: { v: ['a'] } };
  const address = tailAddress('uid', query);
  expect(isValidLiveChannelAddress(address)).toBe(true);
  expect(tailAddress('uid', { legend: 'x', read: 'raw', ...query, refId: 'B' })).toEqual(address);
  expect(tailAddress('uid', { ...query, variables: { v: ['b'] } }).path).not.toBe(address.path);
  expect(tailAddress('uid', { ...query, read: 'latest' }).path).not.toBe(address.path);
});

it.each(['expr', 'where'])('polls with the condition under %s', (key) => {
  expect(tailAddress('uid', { refId: 'A', series: ['root.a.v'], [key]: 'v > 1' }).data).toHaveProperty('expr', 'v > 1');
});
