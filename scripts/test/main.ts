// npm test [-- suite...]
import { buildBackend, hostBinary } from '../build/backend';
import { buildFrontend } from '../build/frontend';
import { oldestGrafana } from '../oldestGrafana';
import { main } from '../process/main';
import { freePort } from '../process/ports';
import { requireTools } from '../process/tools';
import { installChromium, installGolangci } from './installs';
import { typecheckOldest } from './oldest';
import { longPropertyRun } from './property';
import * as runners from './runners';
import { provideServers } from './servers';
import { Stages } from './stages';

const usual = ['lint', 'types', 'unit', 'go', 'browser'];
// Go tests behind a build tag of the same name.
const slow = ['cluster', 'soak'];
const known = [...usual, 'quick', 'race', 'oldest', 'property', ...slow];

function chosenSuites(): string[] {
  const names = process.argv.slice(2);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new Error(`There is no suite named "${unknown}". Choose from ${known.join(', ')}.`);
  }
  return names.length > 0 ? names : usual;
}

main(async () => {
  const suites = chosenSuites();
  const wants = (...names: string[]) => names.some((name) => suites.includes(name));
  const stages = new Stages();
  const stage = (wanted: boolean, ...args: Parameters<Stages['run']>) =>
    wanted ? stages.run(...args) : Promise.resolve(true);
  const runsPlugin = wants('go', 'browser', 'oldest', 'property', ...slow);
  if (runsPlugin || wants('lint', 'quick', 'race')) {
    await requireTools('go');
  }
  const env: NodeJS.ProcessEnv = {
    ...process.env,
    IOTDB_TEST_PLUGIN: hostBinary,
    WORKBENCH_PORT: `${await freePort()}`,
  };

  // Downloads wait for the network and compilers for the processor, so all of this goes side by side.
  let golangci = '';
  const linter = stage(wants('lint'), 'Install golangci-lint', async () => {
    golangci = await installGolangci();
  });
  const chromium = stage(wants('browser', 'oldest'), 'Install Chromium', installChromium);
  const servers = stage(wants('go', 'browser', 'oldest', 'property', 'soak'), 'Start IoTDB', async () => {
    Object.assign(env, await provideServers(wants('go', 'browser', 'oldest', 'property') ? undefined : ['V2']));
  });
  const built = stage(runsPlugin, 'Build', async () => {
    await Promise.all([buildFrontend(), buildBackend()]);
  });
  // After the build, whose compiled packages it reads.
  const goLinted = built.then(() => stage(wants('lint'), 'golangci-lint', () => runners.golangci(golangci), [linter]));
  await stage(wants('lint'), 'Prettier', runners.prettier);
  await stage(wants('lint'), 'ESLint', runners.eslint);
  await stage(wants('types'), 'Type check', runners.typecheck);
  await stage(wants('oldest'), `Types of Grafana ${oldestGrafana}`, typecheckOldest);
  await Promise.all([
    stage(wants('unit', 'quick'), 'Unit tests', runners.unitTests),
    stage(wants('quick'), 'Go tests, no servers', runners.quickGoTests),
  ]);
  await Promise.all([goLinted, chromium]);
  await stage(wants('race'), 'Go unit tests, -race', () => runners.goTests(['-race', './pkg/...'], env));

  // Tests against the servers get the machine to themselves.
  await stage(wants('go'), 'Go tests', () => runners.goTests(['./...'], env), [built, servers]);
  await stage(wants('browser'), 'Browser tests', () => runners.browserTests(env), [built, servers, chromium]);
  const editors = ['builder', 'chinese', 'firstQuery', 'keyboard', 'plant', 'sql', 'console'].map(
    (name) => name + '.spec'
  );
  const onOldest = () => runners.browserTests({ ...env, WORKBENCH_GRAFANA: 'oldest' }, editors);
  await stage(wants('oldest'), `Editors on ${oldestGrafana}`, onOldest, [built, servers, chromium]);
  await stage(wants('property'), 'Property test', () => longPropertyRun(env), [built, servers]);
  for (const name of slow) {
    const args = ['-tags', name, '-timeout=0', `./tests/${name}`];
    await stage(wants(name), `Go tests: ${name}`, () => runners.goTests(args, env), [built, servers]);
  }
  return stages.finish();
});
