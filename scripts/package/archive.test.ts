import { unzipSync } from 'fflate';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { writeArchive } from './archive';

test('the zip has one top folder, a binary that may run, and checksums that match', () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'archive-'));
  const plugin = path.join(folder, 'acme-iotdb-datasource');
  fs.mkdirSync(path.join(plugin, 'img'), { recursive: true });
  fs.writeFileSync(path.join(plugin, 'gpx_native_iotdb_linux_arm'), 'binary', { mode: 0o600 });
  fs.writeFileSync(path.join(plugin, 'img', 'logo.svg'), '<svg/>', { mode: 0o777 });
  writeArchive(plugin, path.join(folder, 'a.zip'));
  const [zip, sha256, sha1] = ['', '.sha256', '.sha1'].map((end) => fs.readFileSync(path.join(folder, `a.zip${end}`)));
  fs.rmSync(folder, { recursive: true });

  // In the central directory, an entry's Unix mode lies 6 bytes before its name.
  const mode = (name) => (zip.readUInt16LE(zip.lastIndexOf(name) - 6) & 0o777).toString(8);
  expect(
    Object.entries(unzipSync(zip)).map(([name, bytes]) => [name, Buffer.from(bytes).toString(), mode(name)])
  ).toEqual([
    ['acme-iotdb-datasource/gpx_native_iotdb_linux_arm', 'binary', '755'],
    ['acme-iotdb-datasource/img/logo.svg', '<svg/>', '644'],
  ]);
  expect(sha256.toString()).toBe(`${createHash('sha256').update(zip).digest('hex')}  a.zip\n`);
  expect(sha1.toString()).toBe(createHash('sha1').update(zip).digest('hex'));
});
