// npm run build [-- frontend | backend | linux]
import { main } from '../process/main';
import { requireTools } from '../process/tools';
import { dist } from '../project';
import { buildBackend, buildRelease, hostArch } from './backend';
import { buildFrontend } from './frontend';

const builds: Record<string, () => Promise<unknown>> = {
  plugin: () => Promise.all([buildFrontend(), buildBackend()]),
  frontend: buildFrontend,
  backend: buildBackend,
  // For a Linux container on this machine, whatever system the machine itself runs.
  linux: () => buildFrontend().then(() => buildRelease(dist, `linux_${hostArch}`)),
};

main(async () => {
  const name = process.argv[2] ?? 'plugin';
  if (!Object.hasOwn(builds, name)) {
    throw new Error(`There is no build named "${name}". Choose from ${Object.keys(builds).join(', ')}.`);
  }
  if (name !== 'frontend') {
    await requireTools('go');
  }
  await builds[name]();
  console.log('Built into dist.');
});
