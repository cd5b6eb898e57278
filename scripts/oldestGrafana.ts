// The packages of the oldest Grafana that plugin.json admits.
import fs from 'node:fs';
import path from 'node:path';
import plugin from '../src/plugin.json';
import { run } from './process/run';
import { downloads } from './project';

export const oldestGrafana = plugin.dependencies.grafanaDependency.replace('>=', '');

const packages = [
  ...['data', 'runtime', 'schema', 'ui', 'e2e-selectors'].map((name) => `@grafana/${name}@${oldestGrafana}`),
  // What that release of Grafana ships with.
  '@grafana/scenes@6.10.4',
  'react@18.3.1',
  'react-dom@18.3.1',
  'react-router-dom@6.30.1',
  '@types/react@18',
  '@types/react-dom@18',
];

/** Returns the folder whose node_modules holds them. */
export async function installOldestGrafana(): Promise<string> {
  const folder = path.join(downloads, `grafana-${oldestGrafana}`);
  const installed = path.join(folder, 'installed.txt');
  if (!fs.existsSync(installed) || fs.readFileSync(installed, 'utf8') !== packages.join('\n')) {
    await run('npm', ['install', '--prefix', folder, '--legacy-peer-deps', '--ignore-scripts', ...packages]);
    fs.writeFileSync(installed, packages.join('\n'));
  }
  return folder;
}
