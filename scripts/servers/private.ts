// A server for a test that kills and restarts it. Run as a child process:
//
//   node --import tsx scripts/servers/private.ts '{"dataNodes": 3, "frugal": true}'
//
// The argument is a ServerOptions. Once the server is up, it prints one line: {"addresses": ["host:port", …]}.
// Then it takes lines `kill N` and `start N`, N counting DataNodes from 0, and answers each with {} when that is done,
// or with {"error": "…"}. When its input closes it stops the server, so a test that dies leaves nothing behind.
import readline from 'node:readline';
import { leave, main, untilInterrupted } from '../process/main';
import { startServer, type Server, type ServerOptions } from './server';

async function obey(server: Server, line: string): Promise<void> {
  const [verb, index] = line.trim().split(/\s+/);
  const node = server.dataNodes[Number(index)];
  if (!node || (verb !== 'kill' && verb !== 'start')) {
    throw new Error(`Expected "kill N" or "start N" with N below ${server.dataNodes.length}, not "${line}".`);
  }
  await node[verb]();
}

main(async () => {
  const answer = (value: object) => console.log(JSON.stringify(value));
  const started = startServer(JSON.parse(process.argv[2] ?? '{}') as ServerOptions);
  let queue = started.then(({ addresses }) => answer({ addresses }));
  readline
    .createInterface({ input: process.stdin })
    .on('line', (line) => {
      queue = queue
        .then(async () => obey(await started, line))
        .then(
          () => answer({}),
          (error: Error) => answer({ error: error.message })
        );
    })
    .on('close', () => void leave(0));
  await queue;
  await untilInterrupted();
});
