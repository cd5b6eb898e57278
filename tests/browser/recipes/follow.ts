// Takes the manual's steps in an editor. It knows no field: it finds each by the manual's word, as a reader does.
import type { Locator } from '@playwright/test';
import { escapeRegExp } from 'lodash';
import type { Step } from './manual';

const plain = (value: string) => value.replaceAll('`', '');

async function enter(control: Locator, value: string) {
  const page = control.page();
  // Typing what is preselected would open no list.
  if ((await control.inputValue()) === plain(value)) {
    return;
  }
  await control.fill(plain(value));
  if (value.startsWith('`')) {
    await control.press('Enter');
  } else {
    await page
      .getByRole('option')
      .filter({ has: page.getByText(value, { exact: true }) })
      .first()
      .click();
  }
}

async function press(editor: Locator, name: string) {
  const part = name.replace(/^\+ /, '');
  if (part !== name) {
    await editor
      .getByRole('button')
      .filter({ hasText: new RegExp(`^${escapeRegExp(part)}$`) })
      .click();
    return;
  }
  // A collapsed heading ends in a summary.
  await editor.getByRole('button', { name: new RegExp(`^${escapeRegExp(name)}`) }).click();
}

/** Fills in the key, the operator and the value of a new condition. */
async function addCondition(editor: Locator, name: string, condition: string) {
  await press(editor, name);
  const line = editor.getByRole('group', { name: name.slice(2), exact: true });
  const controls = line.getByRole('combobox').or(line.getByRole('textbox'));
  for (const [index, value] of condition.split(' ').entries()) {
    await enter(controls.nth(index), value);
  }
}

async function set(editor: Locator, name: string, value: string) {
  const roles = ['radiogroup', 'combobox', 'textbox', 'switch', 'button'] as const;
  const control = roles.map((role) => editor.getByRole(role, { name, exact: true })).reduce((all, one) => all.or(one));
  const role = await control.evaluate((element) => element.role ?? element.localName);
  if (role === 'radiogroup') {
    await control.getByRole('radio', { name: value, exact: true }).click();
  } else if (role === 'switch') {
    await control.press('Space');
  } else if (role === 'button') {
    await control.click();
    await enter(editor.locator('input:focus'), value);
  } else {
    for (const one of value.split(/(?<=`)(?:, |、)(?=`)/)) {
      await enter(control, one);
    }
    await control.blur();
  }
}

export async function follow(editor: Locator, steps: Step[]) {
  for (const { name, value } of steps) {
    if (value === undefined) {
      await press(editor, name);
    } else if (name.startsWith('+ ')) {
      await addCondition(editor, name, value);
    } else {
      await set(editor, name, value);
    }
  }
}
