// Builds the workbench and runs it on the built dist/, until interrupted.
import { main } from '../../scripts/process/main';
import { attempt } from '../../scripts/process/run';
import { buildWorkbench, workbenchCommand } from '../../scripts/workbench';
import { address, port } from './settings';

main(async () => {
  await buildWorkbench();
  const login = { IOTDB_ADDRESS: address, IOTDB_USERNAME: 'root', IOTDB_PASSWORD: 'root' };
  const { command, args } = workbenchCommand({ port });
  const { ok } = await attempt(command, args, { stdio: 'inherit', env: { ...process.env, ...login } });
  return ok ? 0 : 1;
});
