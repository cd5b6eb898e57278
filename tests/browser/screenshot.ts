// Takes a picture of a running workbench: node --import tsx tests/browser/screenshot.ts <path> <file> [width] [height]
import { chromium } from '@playwright/test';
import { main } from '../../scripts/process/main';
import config from './playwright.config';

main(async () => {
  const [path, file, width = 1400, height = 900] = process.argv.slice(2);
  const { launchOptions, baseURL } = config.use!;
  const browser = await chromium.launch(launchOptions);
  const page = await browser.newPage({
    baseURL,
    reducedMotion: 'reduce',
    viewport: { width: Number(width), height: Number(height) },
  });
  let [pending, lastActivity] = [0, Date.now()];
  const count = (change: number) => () => ([pending, lastActivity] = [pending + change, Date.now()]);
  page.on('request', count(1)).on('requestfinished', count(-1)).on('requestfailed', count(-1));
  page.on('pageerror', (error) => console.error(error));
  page.on('console', (message) => message.type() === 'error' && console.error(message.text(), message.location().url));
  const deadline = Date.now() + 60_000;
  await page.goto(path);
  await page.getByRole('heading', { level: 1 }).waitFor();
  // Panels and editors load in several rounds. Wait until nothing has been on its way for a while.
  while ((pending > 0 || Date.now() - lastActivity < 2000) && Date.now() < deadline) {
    await page.waitForTimeout(200);
  }
  await page.screenshot({ path: file, fullPage: true });
  await browser.close();
});
