// npm run package: the zip that Grafana installs.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { buildRelease } from '../build/backend';
import { buildFrontend } from '../build/frontend';
import { checkPluginId } from '../pluginId';
import { main } from '../process/main';
import { run } from '../process/run';
import { requireTools } from '../process/tools';
import { pluginId, root, version } from '../project';
import { writeArchive } from './archive';
import { writeNotices } from './notices';

const allPlatforms = ['linux_amd64', 'linux_arm64', 'linux_arm', 'darwin_amd64', 'darwin_arm64', 'windows_amd64'];
const signer = '@grafana/sign-plugin@3.3.3';

const usage = `npm run package -- [options]

  --platform <name>  Only this one; may be repeated. ${allPlatforms.join(', ')}.
  --id <id>          Another id than ${pluginId}. Its first part must be the signer's Grafana Cloud slug.
  --sign             Sign it, with the token in GRAFANA_ACCESS_POLICY_TOKEN.
  --root-urls <urls> For a private signature: the addresses of your Grafanas, with commas between them.`;

function readOptions() {
  const { values } = parseArgs({
    options: {
      platform: { type: 'string', multiple: true, default: allPlatforms },
      id: { type: 'string', default: pluginId },
      sign: { type: 'boolean' },
      'root-urls': { type: 'string' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  const unknown = values.platform.find((platform) => !allPlatforms.includes(platform));
  if (unknown !== undefined) {
    throw new Error(`There is no platform named "${unknown}". Choose from ${allPlatforms.join(', ')}.`);
  }
  const sign = values.sign || Boolean(values['root-urls']);
  if (sign && !process.env.GRAFANA_ACCESS_POLICY_TOKEN) {
    throw new Error('Signing needs a Grafana Cloud token with the scope plugins:write in GRAFANA_ACCESS_POLICY_TOKEN.');
  }
  return { ...values, sign, id: checkPluginId(values.id) };
}

main(async () => {
  const { help, id, platform: platforms, sign, 'root-urls': rootUrls } = readOptions();
  if (help) {
    return console.log(usage);
  }
  await requireTools('go');
  const plugin = path.join(root, 'artifacts', id);
  fs.rmSync(plugin, { recursive: true, force: true });
  await buildFrontend({ out: plugin, id });
  for (const platform of platforms) {
    console.log(`Building for ${platform}.`);
    await buildRelease(plugin, platform);
  }
  await writeNotices(plugin, platforms);
  if (sign) {
    await run('npx', ['--yes', signer, '--distDir', plugin, ...(rootUrls ? ['--rootUrls', rootUrls] : [])]);
  }
  const suffix = allPlatforms.every((platform) => platforms.includes(platform)) ? '' : `.${platforms.join('.')}`;
  const zip = `${plugin}-${version}${suffix}.zip`;
  writeArchive(plugin, zip);
  console.log(`Wrote ${path.relative(root, zip)}, ${sign ? 'signed' : 'unsigned'}, and its checksums.`);
});
