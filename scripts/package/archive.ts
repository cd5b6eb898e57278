import { zipSync, type Zippable } from 'fflate';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { executable } from '../project';

const unix = 3;

/** Zips a plugin's folder as Grafana expects it, under the folder's name, and writes the checksums beside the zip. */
export function writeArchive(plugin: string, zip: string): void {
  const entries: Zippable = {};
  for (const name of fs.readdirSync(plugin, { recursive: true, encoding: 'utf8' }).sort()) {
    const file = path.join(plugin, name);
    if (fs.statSync(file).isFile()) {
      // Set here, since Windows has no modes to copy.
      const mode = name.startsWith(executable) ? 0o100755 : 0o100644;
      const entry = [path.basename(plugin), ...name.split(path.sep)].join('/');
      entries[entry] = [fs.readFileSync(file), { os: unix, attrs: mode << 16 }];
    }
  }
  const bytes = zipSync(entries);
  fs.writeFileSync(zip, bytes);
  const digest = (algorithm: string) => createHash(algorithm).update(bytes).digest('hex');
  // One for `sha256sum -c`, and the bare one that Grafana's catalog asks for.
  fs.writeFileSync(`${zip}.sha256`, `${digest('sha256')}  ${path.basename(zip)}\n`);
  fs.writeFileSync(`${zip}.sha1`, digest('sha1'));
}
