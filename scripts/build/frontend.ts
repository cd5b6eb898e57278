// Bundles src into the AMD module that Grafana loads, and puts the plugin's other files beside it.
import { rspack, type Configuration, type Stats } from '@rspack/core';
import path from 'node:path';
import { dist, pluginId, root, version } from '../project';

export interface FrontendOptions {
  /** Where the plugin goes. */
  out?: string;
  id?: string;
  development?: boolean;
}

const source = path.join(root, 'src');

// Grafana supplies these. `react/jsx-runtime` is missing before 12.2.5, so JSX compiles to React.createElement.
const hostModules = ['react', 'react-dom', 'rxjs', 'lodash', '@emotion/css', /^@grafana\/(data|runtime|ui)$/];

/** Grafana imports an included dashboard from a data source's page, and names that data source through `__inputs`. */
function withInput(text: string, id: string): string {
  const dashboard: { templating: { list: Array<{ type: string }> } } = JSON.parse(text);
  const current = { text: '${DS_IOTDB}', value: '${DS_IOTDB}' };
  const list = dashboard.templating.list.map((variable) =>
    variable.type === 'datasource' ? { ...variable, current } : variable
  );
  const input = { name: 'DS_IOTDB', label: 'IoTDB', type: 'datasource', pluginId: id };
  return JSON.stringify({ __inputs: [input], ...dashboard, templating: { list } }, null, 2);
}

function configuration({ out = dist, id = pluginId, development = false }: FrontendOptions): Configuration {
  const fillIn = (content: Buffer) =>
    content
      .toString()
      .replaceAll(pluginId, id)
      .replace('%VERSION%', version)
      .replace('%TODAY%', new Date().toISOString().slice(0, 10));
  return {
    mode: development ? 'development' : 'production',
    context: source,
    entry: { module: './module.ts' },
    devtool: 'source-map',
    externals: hostModules,
    output: {
      path: out,
      library: { type: 'amd' },
      publicPath: `public/plugins/${id}/`,
      uniqueName: id,
      // Rspack names a JSON module by its absolute path.
      devtoolModuleFilenameTemplate: ({ resourcePath }) =>
        `webpack://${id}/${resourcePath.replace(`json|${source}`, '.').replaceAll(path.sep, '/')}`,
      // One file needs no run-time path to find its chunks.
      asyncChunks: false,
      clean: { keep: /gpx_|go_plugin_build_manifest/ },
    },
    // The target of a linked node_modules would show in the source map.
    resolve: { extensions: ['.ts', '.tsx', '.js'], symlinks: false },
    module: {
      rules: [
        {
          test: /\.tsx?$/,
          loader: 'builtin:swc-loader',
          options: { jsc: { target: 'es2022', parser: { syntax: 'typescript' } } },
        },
      ],
    },
    performance: false,
    plugins: [
      new rspack.CopyRspackPlugin({
        patterns: [
          { from: 'plugin.json', transform: fillIn },
          {
            from: '../provisioning/dashboards/server.json',
            to: 'dashboards/',
            transform: (file) => withInput(fillIn(file), id),
          },
          { from: 'img/*' },
          // Grafana fetches one of these for a plugin that lists its languages. The English texts are in the code.
          { from: 'locales/*/editor.json', to: `[path]${id}.json` },
          { from: 'README.md' },
          { from: '../LICENSE' },
          { from: '../NOTICE' },
          { from: '../CHANGELOG.md' },
        ],
      }),
    ],
  };
}

function problem(error: Error | null, stats?: Stats): Error | null {
  const failed = stats && (stats.hasErrors() || stats.hasWarnings());
  return error ?? (failed ? new Error(`The frontend does not build.\n${stats.toString('errors-warnings')}`) : null);
}

export function buildFrontend(options: FrontendOptions = {}): Promise<void> {
  return new Promise((resolve, reject) => {
    rspack(configuration(options), (error, stats) => {
      const found = problem(error, stats);
      return found ? reject(found) : resolve();
    });
  });
}

export function watchFrontend(onBuild: (error: Error | null) => void): void {
  rspack(configuration({ development: true })).watch({}, (error, stats) => onBuild(problem(error, stats)));
}
