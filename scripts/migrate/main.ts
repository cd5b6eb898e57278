// npm run migrate -- [--dry-run] [--id <plugin id>] <files or folders>
import { parseArgs } from 'node:util';
import { checkPluginId } from '../pluginId';
import { main } from '../process/main';
import { pluginId } from '../project';
import { migrate } from './migrate';

const usage = `Rewrites dashboards and provisioning files to name this plugin instead of the official one,
and moves passwords that viewers can read to secureJsonData.

  npm run migrate -- [--dry-run] [--id <plugin id>] <files or folders>

  --dry-run, -n  Report, and write nothing.
  --id           The id that the plugin was packaged under, if not ${pluginId}.`;

main(async () => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      'dry-run': { type: 'boolean', short: 'n' },
      id: { type: 'string', default: pluginId },
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (values.help || positionals.length === 0) {
    console.log(usage);
    return values.help ? 0 : 2;
  }
  // npm runs scripts in the project's folder, and takes --dry-run for itself when no `--` comes before it.
  process.chdir(process.env.INIT_CWD ?? '.');
  const dryRun = values['dry-run'] ?? process.env.npm_config_dry_run === 'true';
  return migrate(positionals, { id: checkPluginId(values.id), dryRun }, console.log) ? 0 : 1;
});
