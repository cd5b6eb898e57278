// Builds the workbench, and says how to start it.
import { icons as unicons } from '@iconify-json/uil';
import { build, type Plugin } from 'esbuild';
import fs from 'node:fs/promises';
import path from 'node:path';
import { installOldestGrafana } from './oldestGrafana';
import { run } from './process/run';
import { dist, root } from './project';

const output = path.join(root, 'workbench/build');
const page = path.join(output, 'public');
const binary = path.join(output, process.platform === 'win32' ? 'workbench.exe' : 'workbench');

const inter = 'node_modules/@fontsource-variable/inter/files/inter-latin-wght';

/** Files that @grafana/ui fetches from Grafana's server, by the paths it asks for. */
const assets = {
  'index.html': 'workbench/page/index.html',
  'build/img/icons': 'node_modules/@grafana/ui/dist/public/img/icons',
  'build/img/icons/mono/circle-mono.svg': 'workbench/page/circle.svg',
  'fonts/inter/Inter-Regular.woff2': `${inter}-normal.woff2`,
  'fonts/inter/Inter-Medium.woff2': `${inter}-normal.woff2`,
  'fonts/inter/Inter-Italic.woff2': `${inter}-italic.woff2`,
  'fonts/inter/Inter-MediumItalic.woff2': `${inter}-italic.woff2`,
  'fonts/roboto/L0xTDF4xlVMF-BfR8bXMIhJHg45mwgGEFl0_3vrtSM1J-gEPT5Ese6hmHSh0mQ.woff2':
    'node_modules/@fontsource/roboto-mono/files/roboto-mono-latin-400-normal.woff2',
};

/** @grafana/ui ships only Grafana's most used icons. The rest come from Unicons, the set that Grafana draws on. */
async function writeUnicons(): Promise<void> {
  const folder = path.join(page, 'build/img/icons/unicons');
  await fs.mkdir(folder, { recursive: true });
  for (const [name, { body }] of Object.entries(unicons.icons)) {
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">${body}</svg>`;
    await fs.writeFile(path.join(folder, `${name}.svg`), svg);
  }
}

/**
 * @grafana/ui wants the `default` export of these CommonJS packages. Its files end in .mjs, so esbuild would
 * follow Node and give it their whole exports. A module in between gets the rule that Grafana's build has.
 */
const defaultExports: Plugin = {
  name: 'default-exports',
  setup({ onResolve, onLoad }) {
    const filter = /^(calculate-size|react-custom-scrollbars-2|react-highlight-words)$/;
    onResolve({ filter, namespace: 'file' }, ({ path, resolveDir }) => ({
      path,
      namespace: 'between',
      pluginData: resolveDir,
    }));
    onLoad({ filter, namespace: 'between' }, ({ path, pluginData }) => ({
      contents: `export { default } from '${path}'; export * from '${path}';`,
      resolveDir: pluginData,
    }));
  },
};

/** Takes Grafana's packages and React from another folder's node_modules. */
function packagesFrom(folder: string): Plugin {
  return {
    name: 'packages-from',
    setup({ onResolve, resolve }) {
      const filter =
        /^(@grafana\/(data|runtime|schema|ui|scenes)|@emotion\/css|react|react-dom|react-router-dom|rxjs)(\/|$)/;
      // The ES modules of @grafana/ui 12.0 lack some of their exports, so these are all read as CommonJS.
      onResolve({ filter, namespace: 'file' }, ({ path, resolveDir }) =>
        resolveDir.startsWith(folder) ? undefined : resolve(path, { kind: 'require-call', resolveDir: folder })
      );
      onResolve({ filter: /^@grafana\/schema\/dist\/.*\.gen$/ }, ({ path, kind }) =>
        resolve(`${path}.js`, { kind, resolveDir: folder })
      );
    },
  };
}

async function buildPage(): Promise<void> {
  const oldest = process.env.WORKBENCH_GRAFANA === 'oldest' ? [packagesFrom(await installOldestGrafana())] : [];
  await fs.rm(page, { recursive: true, force: true });
  await build({
    absWorkingDir: root,
    entryPoints: { main: 'workbench/page/main.ts', worker: 'monaco-editor/esm/vs/editor/editor.worker.js' },
    outdir: path.join(page, 'build'),
    bundle: true,
    splitting: true,
    format: 'esm',
    minify: true,
    // @grafana/ui's links come from a bridge between two versions of the router. The page has only the newer.
    alias: { 'react-router-dom-v5-compat': 'react-router-dom' },
    loader: { '.ttf': 'file' },
    // The global `define` is for the plugin. Bundled libraries that saw it would hand themselves to it.
    define: { 'process.env.NODE_ENV': '"production"', 'process.env': '{}', global: 'globalThis', define: 'undefined' },
    plugins: [defaultExports, ...oldest],
    logLevel: 'error',
  });
  await writeUnicons();
  for (const [to, from] of Object.entries(assets)) {
    await fs.cp(path.join(root, from), path.join(page, to), { recursive: true });
  }
  if (oldest.length > 0) {
    // Grafana 12.0 has its icons here.
    await fs.cp(path.join(page, 'build/img'), path.join(page, 'img'), { recursive: true });
  }
}

export async function buildWorkbench(): Promise<void> {
  await Promise.all([buildPage(), run('go', ['build', '-o', binary, './workbench'])]);
}

export interface WorkbenchOptions {
  port: number;
  /** The folder of a built plugin. */
  plugin?: string;
  provisioning?: string;
}

/** The provisioning files take their variables from the environment that the command is given. */
export function workbenchCommand({
  port,
  plugin = dist,
  provisioning = path.join(root, 'provisioning'),
}: WorkbenchOptions): { command: string; args: string[] } {
  return {
    command: binary,
    args: ['-port', String(port), '-plugin', plugin, '-provisioning', provisioning, '-page', page],
  };
}
