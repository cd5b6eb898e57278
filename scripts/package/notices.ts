// The licences and notices of everything that is compiled into the package.
import fs from 'node:fs';
import path from 'node:path';
import { run } from '../process/run';
import { root } from '../project';

interface Dependency {
  name: string;
  folder: string;
  /** The folders of the parts that are used, which may have licences of their own. */
  parts: Set<string>;
}

const legal = /^(licen[cs]e|notice|copying|patents)(?!.*\.(go|[jt]s)$)/i;

async function goModules(platforms: string[]): Promise<Dependency[]> {
  const modules = new Map<string, Dependency>();
  const format = '{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}\t{{$.Dir}}{{end}}{{end}}';
  for (const [GOOS, GOARCH] of platforms.map((platform) => platform.split('_'))) {
    const listed = await run('go', ['list', '-deps', '-f', format, './pkg'], {
      env: { ...process.env, GOOS, GOARCH, CGO_ENABLED: '0' },
    });
    for (const line of listed.split('\n').filter(Boolean)) {
      const [name, folder, part] = line.split('\t');
      modules.set(name, { name, folder, parts: (modules.get(name)?.parts ?? new Set<string>()).add(part) });
    }
  }
  const [folder, version] = (await run('go', ['env', 'GOROOT', 'GOVERSION'])).split('\n');
  // Some distributions move the licence out of GOROOT. The packages that Go vendors have the same one.
  const moved = !fs.existsSync(path.join(folder, 'LICENSE'));
  const licensed = moved ? path.join(folder, 'src/vendor/golang.org/x/net') : folder;
  return [{ name: `Go's standard library ${version}`, folder: licensed, parts: new Set() }, ...modules.values()];
}

/** The packages whose code the source map lists. What Grafana supplies is not among them. */
function npmPackages(plugin: string): Dependency[] {
  const { sources } = JSON.parse(fs.readFileSync(path.join(plugin, 'module.js.map'), 'utf8')) as { sources: string[] };
  const folders = sources.flatMap(
    (source) => source.match(/node_modules\/(.*node_modules\/)?(@[^/]+\/)?[^/]+/)?.[0] ?? []
  );
  return [...new Set(folders)].map((relative) => {
    const folder = path.join(root, relative);
    const { name, version } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
    return { name: `${name} ${version} (npm)`, folder, parts: new Set() };
  });
}

function section({ name, folder, parts }: Dependency): string {
  const folders = new Set([folder]);
  for (let part of parts) {
    for (; part.startsWith(folder); part = path.dirname(part)) {
      folders.add(part);
    }
  }
  const files = [...folders].sort().flatMap((place) =>
    fs
      .readdirSync(place, { withFileTypes: true })
      .filter((entry) => entry.isFile() && legal.test(entry.name))
      .map((entry) => path.join(place, entry.name))
  );
  if (files.length === 0) {
    throw new Error(`${name} has no licence file, so it cannot be shipped.`);
  }
  const texts = files.map((file) => `--- ${path.relative(folder, file)}\n\n${fs.readFileSync(file, 'utf8').trim()}\n`);
  return [`${'='.repeat(100)}\n${name}\n`, ...texts].join('\n');
}

export async function writeNotices(plugin: string, platforms: string[]): Promise<void> {
  const dependencies = [...(await goModules(platforms)), ...npmPackages(plugin)];
  const preface =
    'This plugin contains the software below, unchanged.\n' +
    'The source of each Go module is to be had with `go mod download <path>@<version>`.\n';
  const sections = dependencies.sort((a, b) => a.name.localeCompare(b.name)).map(section);
  fs.writeFileSync(path.join(plugin, 'THIRD_PARTY_NOTICES.txt'), [preface, ...sections].join('\n'));
}
