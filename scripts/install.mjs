// Installs the npm packages unless they are there. Plain JavaScript, since it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';

const root = new URL('..', import.meta.url);
const read = (name) => JSON.parse(fs.readFileSync(new URL(name, root), 'utf8'));
const project = read('package.json');

function installed() {
  try {
    // A linked folder belongs to another checkout, and `npm ci` would empty it.
    if (fs.lstatSync(new URL('node_modules', root)).isSymbolicLink()) {
      return true;
    }
    // npm writes this list last, so an interrupted install has none.
    const { packages } = read('node_modules/.package-lock.json');
    return Object.entries(read('package-lock.json').packages).every(
      ([name, wanted]) => name === '' || wanted.optional || packages[name]?.version === wanted.version
    );
  } catch {
    return false;
  }
}

const oldest = project.engines.node.replace('>=', '');
if (process.versions.node.localeCompare(oldest, 'en', { numeric: true }) < 0) {
  console.error(`This needs Node.js ${oldest} or newer, and found ${process.version}: https://nodejs.org`);
  process.exit(1);
}
if (!installed()) {
  console.log('Installing the npm packages.');
  const started = Date.now();
  // `npm run migrate --dry-run` hands that flag down to every npm below it.
  const command = 'npm ci --include=dev --no-dry-run --loglevel=error';
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: 'inherit' });
  if (status !== 0) {
    process.exit(status ?? 1);
  }
  console.log(`Installed them in ${Math.round((Date.now() - started) / 1000)} s.`);
}
