// npm run build [frontend | backend]
import { main } from '../process/main';
import { requireTools } from '../process/tools';
import { buildBackend } from './backend';
import { buildFrontend } from './frontend';

main(async () => {
  const part = process.argv[2];
  if (part !== 'frontend') {
    await requireTools('go');
  }
  await Promise.all([part !== 'backend' && buildFrontend(), part !== 'frontend' && buildBackend()]);
  console.log(`Built the ${part ?? 'plugin'} into dist.`);
});
