// Type-checks the frontend against the packages of the oldest Grafana that plugin.json admits.
import fs from 'node:fs';
import path from 'node:path';
import { installOldestGrafana } from '../oldestGrafana';
import { attempt } from '../process/run';
import { root } from '../project';
import type { Result } from './stages';

export async function typecheckOldest(): Promise<Result> {
  const modules = path.join(await installOldestGrafana(), 'node_modules');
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
