// The manual's recipes on the demo, followed by their words. tests/provisioning checks their numbers.
import type { Page } from '@playwright/test';
import { groupBy, isMatch, omitBy } from 'lodash';
import shift from '../../../provisioning/dashboards/shift.json';
import { storedQueries } from '../editor/controls';
import { expect, test } from '../fixtures';
import { follow } from './follow';
import { readManual } from './manual';

const PAGES = { 'en-US': 'recipes.md', 'zh-Hans': 'zh-CN/recipes.md' };
const DEFAULTS = { model: 'tree', editor: 'builder', format: 'timeseries', live: false };
const BOOKKEEPING = ['refId', 'datasource', 'dashboardTimezone', 'query'];

/** The fields that decide a query's result. */
const essence = (query: object) => omitBy(query, (value, key) => BOOKKEEPING.includes(key) || DEFAULTS[key] === value);

const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();

/** Runs Explore's query, and holds that the answer has rows, which are drawn. Answers to earlier steps may still arrive. */
async function expectData(page: Page, query: object) {
  // The click cancels a run that is under way, and that one's answer never finishes.
  const answered = page.waitForEvent(
    'requestfinished',
    (request) => request.url().includes('/api/ds/query') && isMatch(request.postDataJSON().queries[0], query)
  );
  await page
    .getByRole('button', { name: /^(Run query|运行查询)$/ })
    .last()
    .click();
  const response = await (await answered).response();
  const { error, frames } = (await response.json()).results.A;
  expect(error).toBeUndefined();
  expect(frames[0].data.values[0].length).toBeGreaterThan(0);
  await expect(page.getByRole('region', { name: 'Results' }).locator('canvas, [role="cell"]').first()).toBeVisible();
}

test.describe.configure({ mode: 'parallel', timeout: 300_000 });

// Within three hours, each line of the demo has stopped and a machine has rested.
const time = { from: 'now-3h' };

for (const [language, manual] of Object.entries(PAGES)) {
  const { recipes, report } = readManual(manual);

  test.describe(manual, () => {
    test.beforeEach(({ page }) =>
      page.addInitScript((chosen) => localStorage.setItem('workbench.language', chosen), language)
    );

    test('the steps of each recipe store its query, which shows data', async ({ page, workbench }) => {
      await workbench.explore(undefined, time);
      for (const { title, steps, query } of recipes) {
        await test.step(title, async () => {
          await follow(workbench.query(), steps);
          await expect.poll(() => essence(storedQueries(page)[0])).toEqual(essence(query));
          await expectData(page, query);
          await press(page, 'Remove query');
          await press(page, 'Add query');
        });
      }
    });

    test('the help has a card for each recipe, which says what it does and shows data', async ({ page, workbench }) => {
      await workbench.explore(undefined, time);
      for (const { title, query } of recipes) {
        await press(page, 'Show data source help');
        const card = page.getByRole('button').filter({ has: page.getByText(title, { exact: true }) });
        await expect(card).toHaveText(/[.。]$/);
        await card.click();
        await expectData(page, query);
        await expect.poll(() => essence(storedQueries(page)[0]), title).toEqual(essence(query));
      }
    });

    test('the steps of the Shift report build it from an empty dashboard', async ({ page, workbench }) => {
      await workbench.openDashboard({ time });
      await press(page, 'Variables');
      await press(page, 'New variable');
      await page.getByLabel('Variable name').fill('line');
      await page.getByText('Multi-value').click();
      await page.getByText('Include All').click();
      await follow(page.getByRole('group', { name: 'Variable query' }), report.variable);
      await expect(page.getByRole('list', { name: 'Preview of values' }).getByRole('listitem')).toHaveCount(3);
      await press(page, 'Back to dashboard');

      for (const [title, [first, second]] of Object.entries(groupBy(report.queries, 'title'))) {
        await test.step(title, async () => {
          await press(page, 'Add panel');
          await page.getByLabel('Panel title').fill(title);
          await page.getByRole('combobox', { name: 'Visualization' }).click();
          await page.getByRole('option', { name: first.type, exact: true }).click();
          await follow(workbench.query(), first.steps);
          if (second) {
            await press(page, 'Add query');
            await follow(workbench.query('B'), second.steps);
          }
          await press(page, 'Back to dashboard');
        });
      }

      await press(page, 'Annotations');
      await press(page, 'New annotation');
      await follow(page.getByRole('group', { name: 'Annotation query' }), report.annotation);
      await expect(page.getByText(/^Events found: [1-9]/)).toBeVisible();
      await press(page, 'Back to dashboard');

      const asked = ({ templating, annotations, panels }) => ({
        variables: templating.list.map(({ query }) => essence(query)),
        annotations: annotations.list.map(({ target }) => essence(target)),
        panels: panels.map(({ title, type, targets }) => ({ title, type, targets: targets.map(essence) })),
      });
      expect(asked(await workbench.saveDashboard())).toEqual(asked(shift));
      await page.setViewportSize({ width: 1400, height: 2800 });
      for (const { title } of shift.panels) {
        const panel = workbench.panel(title.replace('${line:text}', 'All'));
        await expect.poll(async () => (await panel.rows()).length, title).toBeGreaterThan(0);
      }
    });
  });
}
