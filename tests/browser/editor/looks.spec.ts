import AxeBuilder from '@axe-core/playwright';
import { expect, test } from '../fixtures';

const queries = [
  { series: ['root.plant.*.temp'], read: 'aggregate', filters: [{ key: 'area', operator: '=', value: 'utilities' }] },
  { model: 'table', database: 'fleet', table: 'trucks', columns: ['speed'], format: 'table', limit: 5 },
  { sql: 'select temp from root.plant.boiler where $__timeFilter' },
  {
    series: ['root.site.*.meter.kw'],
    read: 'aggregate',
    interval: 'range',
    while: [{ key: 'root.site.*.plc.state', operator: '=', value: 'run' }, { expression: 'kw > 1' }],
    byValue: ['floor(kw / 50) * 50', 'kw > 100'],
  },
];

for (const [theme, width] of [
  ['dark', 1400],
  ['light', 420],
] as const) {
  test(`the editors are accessible and fit ${width} pixels in the ${theme} theme`, async ({ page, workbench }) => {
    await page.setViewportSize({ width, height: 1000 });
    await page.addInitScript((name) => localStorage.setItem('workbench.theme', name), theme);
    await workbench.explore(queries);
    for (const name of [/^Browse series/, /^Options/]) {
      await workbench.query('A').getByRole('button', { name }).click();
    }
    await workbench.query('A').getByLabel('Search series').fill('plant boiler');
    await expect(workbench.query('A').getByRole('treeitem', { name: /pressure/ })).toContainText(/\d bar/);
    await expect(workbench.query('C').locator('.monaco-editor .view-lines')).toBeVisible();

    const { violations } = await new AxeBuilder({ page })
      .include('[role="group"][aria-label^="Query "]')
      .withTags(['wcag2a', 'wcag2aa'])
      .analyze();
    expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
    for (const refId of 'ABCD') {
      expect(await workbench.query(refId).evaluate((row) => row.scrollWidth - row.clientWidth), refId).toBe(0);
    }
  });
}

const typical = {
  series: ['root.factory.*.power'],
  read: 'aggregate',
  aggregates: ['integral'],
  per: '1h',
  while: [{ key: 'state', operator: '=', value: 'run' }],
  top: { count: 3, by: 'integral' },
};

test('on a laptop, a query with an aggregate, a While and a Top leaves its chart in view', async ({
  page,
  workbench,
}) => {
  await page.setViewportSize({ width: 1280, height: 800 });
  await workbench.explore(typical);
  await expect(workbench.panel('Graph').locator.locator('canvas')).toBeInViewport({ ratio: 0.4 });
});

test('a list at the end of a row stays on the page', async ({ page, workbench }) => {
  await page.setViewportSize({ width: 1300, height: 800 });
  await workbench.explore({ series: ['root.site.*.meter.kw'], read: 'aggregate', interval: 'range', byValue: '' });
  await page.getByRole('combobox', { name: 'Split by value' }).click();
  await expect(page.getByRole('option', { name: /^plc\.state/ })).toBeInViewport({ ratio: 1 });
});

test('on a phone, no choice of Read is cut short', async ({ page, workbench }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await workbench.explore(typical);
  const labels = workbench.query().getByRole('radiogroup', { name: 'Read' }).locator('label');
  await expect(labels).toHaveCount(6);
  const cut = await labels.evaluateAll((all) =>
    all.filter((label) => [label, ...label.children].some((one) => one.scrollWidth > one.clientWidth + 1))
  );
  expect(cut).toEqual([]);
});
