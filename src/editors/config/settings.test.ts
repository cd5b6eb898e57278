import addresses from '../../../pkg/settings/testdata/addresses.json';
import { isOn } from '../../model';
import { inheritedAddress, readStored, withPasswordsSecured } from './settings';

// The page does not keep a parameter that it does not know, nor a password that seems to end in one.
const accepted = addresses.filter(({ address, error }) => !error && !/\?x=|,et=/.test(address));

it.each(accepted)('reads the stored $address as the backend does', ({ address, nodes, ...wanted }) => {
  const { username, password, database, values, problem, ...found } = readStored(address);
  expect([problem, username, password, database, values.time_zone, isOn(values.use_ssl)]).toEqual([
    undefined,
    wanted.user,
    wanted.password,
    wanted.database,
    wanted.zone,
    Boolean(wanted.tls),
  ]);
  for (const node of nodes) {
    const host = node.replace(/^\[|]?:\d+$/g, '');
    expect(found.address.toLowerCase()).toContain(host);
  }
});

it.each(accepted.filter(({ address }) => !address.includes('s3')))(
  'leaves the stored $address alone',
  ({ address }) => {
    expect(withPasswordsSecured({ jsonData: { address } })).toBeUndefined();
  }
);

it('secures a password that was stored in the clear, once', () => {
  const secured = withPasswordsSecured({ jsonData: { url: 'http://h:18080', password: 's3' } });
  expect([secured.jsonData, secured.secureJsonData]).toEqual([{ url: 'http://h:18080' }, { password: 's3' }]);
  expect(withPasswordsSecured(secured)).toBeUndefined();
});

it.each([
  [{ jsonData: { rpcAddress: 'ada:s3@h:6667' } }, { jsonData: { rpcAddress: 'h:6667', username: 'ada' } }, 's3'],
  [{ jsonData: { url: 'http://ada:s3@h' }, user: 'bo' }, { jsonData: { url: 'http://h' }, user: 'bo' }, 's3'],
  [{ jsonData: {}, url: 'http://ada:s3@h' }, { jsonData: { username: 'ada' }, url: 'http://h' }, 's3'],
  [{ jsonData: { address: 'h?password=s3', password: 'first' } }, { jsonData: { address: 'h' } }, 'first'],
  [
    { jsonData: { address: 'h', url: 'http://ada:s3@old' } },
    { jsonData: { address: 'h', url: 'http://old' } },
    undefined,
  ],
  [{ jsonData: { rpcAddress: 'h?password=s3&c=d9' } }, { jsonData: { rpcAddress: 'h' } }, undefined],
])('clears every stored address, and keeps the login that the backend uses: %j', (stored, cleared, password) => {
  const secured = withPasswordsSecured(stored);
  const { secureJsonData, secureJsonFields: _fields, ...open } = secured;
  expect([open, secureJsonData?.password]).toEqual([cleared, password]);
  expect(withPasswordsSecured(secured)).toBeUndefined();
});

it('does not let an old password in the clear replace the secure one', () => {
  const secured = withPasswordsSecured({ jsonData: { password: 'old' }, secureJsonFields: { password: true } });
  expect(secured).toEqual({ jsonData: {}, secureJsonFields: { password: true } });
});

it.each([
  [{ jsonData: { rpcAddress: 'rpc:7777', url: 'http://rest:18080' } }, 'rpc:7777'],
  [{ jsonData: { rpcAddress: ' ', url: 'https://rest:18080/' }, url: 'top' }, 'rest:6667'],
  [{ jsonData: {}, url: 'http://ada:s3@[::1]:18080' }, '[::1]:6667'],
  [{ jsonData: {}, url: '' }, undefined],
])('shows the address that the backend falls back on: %j', (settings, address) => {
  expect(inheritedAddress(settings)).toBe(address);
});

it.each(['jdbc:iotdb://h/ ada s3', 'h:6667 ada s3'])('removes a login that was stored as more nodes: %s', (address) => {
  expect(withPasswordsSecured({ jsonData: { address } })).toEqual({ jsonData: { address: '' } });
});
