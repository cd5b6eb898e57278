// Type-checks the frontend against the packages of the oldest Grafana that plugin.json admits.
import fs from 'node:fs';
import path from 'node:path';
import plugin from '../../src/plugin.json';
import { attempt, run } from '../process/run';
import { downloads, root } from '../project';
import type { Result } from './stages';

export const oldestGrafana = plugin.dependencies.grafanaDependency.replace('>=', '');

export async function typecheckOldest(): Promise<Result> {
  const folder = path.join(downloads, `grafana-${oldestGrafana}`);
  const modules = path.join(folder, 'node_modules');
  if (!fs.existsSync(path.join(modules, '.package-lock.json'))) {
    const grafana = ['data', 'runtime', 'schema', 'ui'].map((name) => `@grafana/${name}@${oldestGrafana}`);
    const flags = ['--prefix', folder, '--legacy-peer-deps', '--ignore-scripts'];
    await run('npm', ['install', ...flags, ...grafana, '@types/react@18', '@types/react-dom@18']);
  }
  const from = (name: string) => [path.join(modules, name)];
  const config = path.join(root, '.cache', 'tsconfig.oldest.json');
  const paths = {
    '@grafana/*': from('@grafana/*'),
    react: from('@types/react'),
    'react-dom': from('@types/react-dom'),
    rxjs: from('rxjs'),
  };
  fs.mkdirSync(path.dirname(config), { recursive: true });
  fs.writeFileSync(
    config,
    JSON.stringify({
      extends: '../tsconfig.json',
      include: ['../src'],
      compilerOptions: { incremental: false, tsBuildInfoFile: null, paths },
    })
  );
  return attempt('npx', ['--no', '--', 'tsc', '-p', config]);
}
