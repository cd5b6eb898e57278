import { defineConfig } from '@playwright/test';
import path from 'node:path';
import { findChromium } from '../../scripts/chromium';
import { root } from '../../scripts/project';
import { port } from './settings';

export default defineConfig({
  outputDir: path.join(root, 'test-results'),
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  timeout: 120_000,
  expect: { timeout: 40_000 },
  reporter: 'list',
  use: {
    baseURL: `http://localhost:${port}`,
    viewport: { width: 1400, height: 1000 },
    timezoneId: 'UTC',
    // Without a GPU, the loading bars would take the processor from the queries that they wait for.
    contextOptions: { reducedMotion: 'reduce' },
    locale: 'en-US',
    actionTimeout: 40_000,
    screenshot: 'only-on-failure',
    launchOptions: {
      executablePath: findChromium(),
      args: [
        '--disable-gpu',
        '--disable-quic',
        '--no-first-run',
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-sync',
      ],
    },
  },
  webServer: {
    command: 'node --import tsx tests/browser/serve.ts',
    cwd: root,
    url: `http://127.0.0.1:${port}/api/health`,
    timeout: 300_000,
    // A workbench that is running already is used only if the port was asked for by name.
    reuseExistingServer: Boolean(process.env.WORKBENCH_PORT) && !process.env.CI,
    gracefulShutdown: { signal: 'SIGTERM', timeout: 10_000 },
  },
});
