// Tests against the real Grafana of docker-compose.yaml, with the demo loaded. Not part of `npm test`.
import type { PluginOptions } from '@grafana/plugin-e2e';
import { defineConfig } from '@playwright/test';
import path from 'node:path';
import { findChromium } from '../../scripts/chromium';
import { root } from '../../scripts/project';

export default defineConfig<PluginOptions>({
  outputDir: path.join(root, 'test-results'),
  forbidOnly: Boolean(process.env.CI),
  timeout: 60_000,
  expect: { timeout: 15_000 },
  use: {
    baseURL: process.env.GRAFANA_URL ?? 'http://localhost:3000',
    provisioningRootDir: path.join(root, 'provisioning'),
    launchOptions: { executablePath: findChromium() },
    trace: 'retain-on-failure',
  },
  projects: [
    {
      name: 'login',
      testDir: path.join(path.dirname(require.resolve('@grafana/plugin-e2e')), 'auth'),
      testMatch: /\.js$/,
    },
    { name: 'grafana', dependencies: ['login'], use: { storageState: 'playwright/.auth/admin.json' } },
  ],
});
