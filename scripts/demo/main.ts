// npm run demo [-- host:port]: writes the demo into a running 2.x server, by default the compose file's.
// It does not read IOTDB_ADDRESS, which names a server that nothing here may write to.
import { parseArgs } from 'node:util';
import { main, untilInterrupted } from '../process/main';
import { startDemo } from './demo';

main(async () => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { username: { type: 'string' }, password: { type: 'string' }, once: { type: 'boolean' } },
  });
  const [address = '127.0.0.1:6667'] = positionals;
  const demo = await startDemo({ address, username: values.username, password: values.password });
  console.log(`The databases root.plant, root.factory, root.water, root.site and fleet are loaded at ${address}.`);
  if (!values.once) {
    console.log('New points arrive every second. Ctrl+C stops them.');
    await untilInterrupted();
  }
  await demo.stop();
});
