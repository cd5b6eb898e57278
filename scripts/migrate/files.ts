// Finding the files, and replacing one without ever leaving it half written.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

export interface Found {
  file: string;
  /** Why it could not be looked at. */
  error?: unknown;
}

const wanted = /\.(json|ya?ml)$/i;
const skipped = ['.git', 'node_modules'];

/** Yields the named files, and the JSON and YAML files under the named folders, each once however it is linked. */
export function* findFiles(names: string[], seen = new Set<string>(), named = true): Generator<Found> {
  for (const file of names) {
    const counts = named || wanted.test(file);
    try {
      const stats = fs.statSync(file, { throwIfNoEntry: counts });
      if (!stats || !(stats.isDirectory() || counts) || seen.has(fs.realpathSync(file))) {
        continue;
      }
      seen.add(fs.realpathSync(file));
      if (stats.isDirectory()) {
        const inside = fs.readdirSync(file).filter((name) => !skipped.includes(name));
        yield* findFiles(
          inside.sort().map((name) => path.join(file, name)),
          seen,
          false
        );
      } else {
        yield stats.isFile() ? { file } : { file, error: new Error('This is neither a file nor a folder.') };
      }
    } catch (error) {
      yield { file, error };
    }
  }
}

/** Writes a copy and renames it over the file, which keeps its mode, its owner and the links that point at it. */
export function replaceFile(file: string, bytes: Buffer): void {
  const target = fs.realpathSync(file);
  fs.accessSync(target, fs.constants.W_OK);
  const { mode, uid, gid } = fs.statSync(target);
  // Grafana may be watching the folder: it ignores this name.
  const copy = path.join(path.dirname(target), `.${randomUUID()}.tmp`);
  try {
    fs.writeFileSync(copy, bytes, { mode: 0o600, flag: 'wx', flush: true });
    const written = fs.statSync(copy);
    if (written.uid !== uid || written.gid !== gid) {
      fs.chownSync(copy, uid, gid);
    }
    fs.chmodSync(copy, mode);
    fs.renameSync(copy, target);
  } finally {
    fs.rmSync(copy, { force: true });
  }
}
