import { splitCredentials } from './credentials';
import { inheritedAddress, withPasswordsSecured } from './settings';

it.each([
  ['jdbc:iotdb://h:6667/?user=ada&password=s3', 'jdbc:iotdb://h:6667/', 'ada', 's3'],
  ['jdbc:iotdb://h/?PASSWORD=s3&rpc_compress=true', 'jdbc:iotdb://h/?rpc_compress=true', undefined, 's3'],
  [' "jdbc:iotdb://h?version=V_0_13&amp;password=s3"; ', 'jdbc:iotdb://h?version=V_0_13', undefined, 's3'],
  ['jdbc:iotdb://h/;password = s3', 'jdbc:iotdb://h/', undefined, 's3'],
  ['jdbc:iotdb://h/?password=a&b@c?d&time_zone=+08:00', 'jdbc:iotdb://h/?time_zone=+08:00', undefined, 'a&b@c?d'],
  ['jdbc:iotdb://h/?password=100%', 'jdbc:iotdb://h/', undefined, '100%'],
  ['jdbc:iotdb://ada:p%40ss@h:6667/db', 'jdbc:iotdb://h:6667/db', 'ada', 'p@ss'],
  ['JDBC:IOTDB://ada:a/b:c@d@[::1]:6667', 'JDBC:IOTDB://[::1]:6667', 'ada', 'a/b:c@d'],
  ['ada:s3@h1,h2', 'h1,h2', 'ada', 's3'],
  ['jdbc:iotdb://ada@h', 'jdbc:iotdb://h', 'ada', undefined],
])('takes the login out of %s', (text, address, username, password) => {
  expect(splitCredentials(text)).toEqual({ address, username, password, dropped: [] });
});

it.each(['', 'h1:6667, h2 ', '[::1]:6667', '"jdbc:iotdb://h/?rpc_compress=true&note=a@b"'])(
  'leaves %j as typed',
  (text) => {
    expect(splitCredentials(text)).toEqual({ address: text, dropped: [] });
  }
);

it('drops a key store’s password without taking it for the login’s', () => {
  expect(splitCredentials('jdbc:iotdb://h/?use_ssl=true&trust_store_pwd=s3')).toEqual({
    address: 'jdbc:iotdb://h/?use_ssl=true',
    dropped: ['trust_store_pwd'],
  });
});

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
