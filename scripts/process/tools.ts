// The programs that the user must bring.
import { attempt } from './run';

const tools = {
  go: { args: ['version'], name: 'Go', from: 'https://go.dev/dl' },
  java: { args: ['-version'], name: 'Java 17', from: 'https://adoptium.net' },
  mvn: { args: ['--version'], name: 'Maven', from: 'https://maven.apache.org/install.html' },
};

/** Fails with one message that names all the missing ones. */
export async function requireTools(...commands: Array<keyof typeof tools>): Promise<void> {
  const outcomes = await Promise.all(commands.map((command) => attempt(command, tools[command].args)));
  const missing = commands.filter((_, index) => !outcomes[index].ok);
  if (missing.length > 0) {
    const lines = missing.map((command) => `  ${tools[command].name} (\`${command}\`): ${tools[command].from}`);
    throw new Error(`Install what is missing here, put it on the PATH, and try again:\n${lines.join('\n')}`);
  }
}
