// How a user works the editor's controls.
import { expect, type Locator, type Page } from '@playwright/test';

export const time = { from: 0, to: 5000 };

export const combobox = (editor: Locator, name: string) => editor.getByRole('combobox', { name, exact: true });

export const option = (page: Page, name: string | RegExp) =>
  page.getByRole('option', { name, exact: typeof name === 'string' });

/** Types into a picker, and clicks the option of that name. */
export async function choose(editor: Locator, picker: string, typed: string, name: string | RegExp = typed) {
  await combobox(editor, picker).click();
  await combobox(editor, picker).fill(typed);
  await option(editor.page(), name).click();
  await combobox(editor, picker).blur();
}

/** Moves the focus to a control with the Tab key alone. */
export async function tabTo(control: Locator) {
  await expect(control).toBeVisible();
  for (let presses = 0; presses < 200; presses++) {
    if (await control.evaluate((element) => element === document.activeElement)) {
      return;
    }
    const isBefore = await control.evaluate((element) =>
      Boolean(document.activeElement!.compareDocumentPosition(element) & Node.DOCUMENT_POSITION_PRECEDING)
    );
    await control.page().keyboard.press(isBefore ? 'Shift+Tab' : 'Tab');
  }
  await expect(control).toBeFocused();
}

/** Tabs to a picker, types and presses Enter. */
export async function typeInto(editor: Locator, picker: string, text: string) {
  await tabTo(combobox(editor, picker));
  await editor.page().keyboard.type(text);
  await editor.page().keyboard.press('Enter');
}

/** Presses one of the small buttons that add a part to the query. */
export const add = (editor: Locator, part: string) => editor.getByRole('button', { name: `Add ${part}` }).click();

/** Grafana lays a radio button's input over its label. */
export async function pick(editor: Locator, group: string, name: string) {
  await editor.getByRole('radiogroup', { name: group }).getByRole('radio', { name, exact: true }).click();
}

export async function fill(editor: Locator, name: string, text: string) {
  const box = editor.getByRole('textbox', { name, exact: true });
  await box.fill(text);
  await box.press('Enter');
}

/** Replaces the SQL editor's text, as a paste does. */
export async function writeSql(editor: Locator, sql: string) {
  const { keyboard } = editor.page();
  await editor.locator('.monaco-editor .view-lines').click();
  await expect(editor.getByRole('textbox', { name: 'SQL' })).toBeFocused();
  await keyboard.press('ControlOrMeta+A');
  await keyboard.insertText(sql);
  await keyboard.press('Escape');
}

export async function runSql(editor: Locator, sql: string) {
  await writeSql(editor, sql);
  await editor.page().keyboard.press('ControlOrMeta+Enter');
}

export const sqlText = (editor: Locator) => editor.getByRole('textbox', { name: 'SQL' });

/** The queries that Explore holds, as it stores them in its address. */
export function storedQueries(page: Page) {
  return JSON.parse(new URL(page.url()).searchParams.get('left')!).queries;
}
