// Where things are in the checkout, and what the plugin is called.
import os from 'node:os';
import path from 'node:path';
import project from '../package.json';
import plugin from '../src/plugin.json';

export const root = path.resolve(__dirname, '..');
export const dist = path.join(root, 'dist');
export const pluginId = plugin.id;
export const executable = plugin.executable;
export const version = project.version;

/** Downloads that all checkouts of one user share. */
export const downloads = path.join(process.env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache'), pluginId);
