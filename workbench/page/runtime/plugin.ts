/// <reference types="systemjs" />
// Loads the plugin's module.js with SystemJS, as Grafana does.
import 'systemjs/dist/system.js';
import 'systemjs/dist/extras/amd.js';
import * as emotion from '@emotion/css';
import * as data from '@grafana/data';
import * as runtime from '@grafana/runtime';
import * as ui from '@grafana/ui';
import lodash from 'lodash';
import * as react from 'react';
import * as reactDom from 'react-dom';
import * as rxjs from 'rxjs';
import { session } from '../session';

/** Every Grafana shares these. A plugin that asks for anything else fails to load here. */
const shared = {
  '@emotion/css': emotion,
  '@grafana/data': data,
  '@grafana/runtime': runtime,
  '@grafana/ui': ui,
  lodash: { default: lodash, __useDefault: true },
  react,
  'react-dom': reactDom,
  rxjs,
};

for (const [name, exports] of Object.entries(shared)) {
  System.addImportMap({ imports: { [name]: `package:${name}` } });
  System.set(`package:${name}`, { ...exports });
}

export type Plugin = data.DataSourcePlugin<data.DataSourceApi>;

export async function importPlugin(): Promise<Plugin> {
  const { plugin } = await System.import<{ plugin?: Plugin }>(`/${session.plugin.module}`);
  if (!plugin) {
    throw new Error('The plugin’s module.js exports no `plugin`.');
  }
  plugin.meta = session.plugin;
  return plugin;
}
