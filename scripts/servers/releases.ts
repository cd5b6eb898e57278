// The IoTDB releases that can be run, and their jars.
import fs from 'node:fs/promises';
import path from 'node:path';
import { run } from '../process/run';
import { downloads } from '../project';

const artifacts = {
  '2.0.1-beta': ['org.apache.iotdb:iotdb-server:2.0.1-beta', 'org.apache.iotdb:iotdb-confignode:2.0.1-beta'],
  '1.0.1': ['org.apache.iotdb:iotdb-server:1.0.1'],
  // The MQTT broker that 0.12.0 names is not on Maven Central.
  '0.12.0': ['org.apache.iotdb:iotdb-server:0.12.0', 'io.moquette:moquette-broker:0.15'],
};

// Of these releases, only the tree model's parser can be had.
const parsers = ['0.13.3', '1.1.2', '1.2.2', '1.3.0'];

export type Release = keyof typeof artifacts;
export const releases = Object.keys(artifacts) as Release[];
export const newest: Release = '2.0.1-beta';

function pom(coordinates: string[]): string {
  const dependencies = coordinates.map((artifact) => {
    const [group, name, version] = artifact.split(':');
    return `<dependency><groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version></dependency>`;
  });
  return `<project><modelVersion>4.0.0</modelVersion>
<groupId>local</groupId><artifactId>iotdb</artifactId><version>1</version>
<dependencies>${dependencies.join('\n')}</dependencies></project>`;
}

const exists = (file: string) =>
  fs.access(file).then(
    () => true,
    () => false
  );

async function download(release: string, coordinates: string[]): Promise<string> {
  const jars = path.join(downloads, `iotdb-${release}`);
  if (await exists(jars)) {
    return jars;
  }
  console.error(`Fetching IoTDB ${release} with Maven. This happens once.`);
  await fs.mkdir(downloads, { recursive: true });
  const work = await fs.mkdtemp(`${jars}-partial-`);
  try {
    await fs.writeFile(path.join(work, 'pom.xml'), pom(coordinates));
    await run('mvn', ['-B', '-q', 'dependency:copy-dependencies', '-DincludeScope=runtime', '-DoutputDirectory=lib'], {
      cwd: work,
      env: { MAVEN_OPTS: '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC', ...process.env },
    });
    // The folder appears whole or not at all. Another process may have been faster.
    await fs.rename(path.join(work, 'lib'), jars).catch(async (error) => {
      if (!(await exists(jars))) {
        throw error;
      }
    });
  } finally {
    await fs.rm(work, { recursive: true, force: true });
  }
  return jars;
}

// Maven's local repository is not safe for two runs at once.
let queue: Promise<unknown> = Promise.resolve();

function enqueue(name: string, coordinates: string[]): Promise<string> {
  const fetched = queue.then(() => download(name, coordinates));
  queue = fetched.catch(() => {});
  return fetched;
}

/** Returns the folder that holds a release's jars. */
export function fetchRelease(release: Release): Promise<string> {
  return enqueue(release, artifacts[release]);
}

/** Returns, for each release whose tree parser can be had, the folder that holds it. */
export async function fetchParsers(): Promise<Record<string, string>> {
  const folders: Record<string, string> = { [newest]: await fetchRelease(newest) };
  for (const release of parsers) {
    folders[release] = await enqueue(`${release}-parser`, [`org.apache.iotdb:iotdb-antlr:${release}`]);
  }
  return folders;
}
