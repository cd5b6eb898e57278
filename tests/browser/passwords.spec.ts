import { address, expect, test } from './fixtures';

const addressField = (page) => page.getByRole('textbox', { name: /^Address/ });

/** Saves the page, and gives the settings that it sent. */
async function save(page, workbench) {
  const sent = page.waitForRequest((request) => request.method() === 'PUT');
  await workbench.saveAndTest();
  return (await sent).postDataJSON();
}

test('a pasted login is split off whole', async ({ page, workbench }) => {
  const url = `jdbc:iotdb://${address}/`;
  for (const [pasted, password] of [
    [`jdbc:iotdb://ana:ab&c=d9@${address}/`, 'ab&c=d9'],
    [`${url} user=ana password=s3cret`, 's3cret'],
    [`String url = "${url}?user=ana&password=s3cret";`, 's3cret'],
    [`spring.datasource.url=jdbc:iotdb://ana:s3cret@${address}/`, 's3cret'],
    [`${url}?user=ana；password＝s3；cret`, 's3；cret'],
    [`url: ${url};user=ana;password=s3cret;`, 's3cret'],
  ]) {
    await workbench.openConfig(await workbench.createDataSource({ address: undefined }, {}));
    await addressField(page).fill(pasted);
    const { jsonData, secureJsonData } = await save(page, workbench);
    expect({ jsonData, secureJsonData }, pasted).toEqual({
      jsonData: { address: url, username: 'ana' },
      secureJsonData: { password },
    });
  }
});

test('the page asks for a typed password whose end is unclear', async ({ page, workbench }) => {
  await workbench.openConfig(await workbench.createDataSource({ address: undefined }, {}));
  await addressField(page).pressSequentially(`jdbc:iotdb://${address}/?user=ana&password=ab&c=d9`);
  await expect(page.getByText('It is unclear where the password ends')).toBeVisible();
  const { jsonData, secureJsonData } = await save(page, workbench);
  expect(jsonData).toEqual({ address: `jdbc:iotdb://${address}/`, username: 'ana' });
  expect(secureJsonData?.password).toBeUndefined();
});

test('deleting a password from the address does not shorten it', async ({ page, workbench }) => {
  await workbench.openConfig(await workbench.createDataSource({ address: undefined }, {}));
  await addressField(page).fill(`jdbc:iotdb://${address}/?password=root`);
  for (let key = 0; key < '?password=root'.length; key++) {
    await addressField(page).press('Backspace');
  }
  const { jsonData, secureJsonData } = await save(page, workbench);
  expect(jsonData).toEqual({ address: `jdbc:iotdb://${address}/` });
  expect(secureJsonData).toEqual({ password: 'root' });
});

test('saving removes a password from inherited addresses', async ({ page, workbench }) => {
  const inherited = { address: undefined, rpcAddress: `root:root@${address}`, url: 'http://root:root@127.0.0.1:18080' };
  await workbench.openConfig(await workbench.createDataSource(inherited, {}));
  const { jsonData, secureJsonData } = await save(page, workbench);
  expect(jsonData).toEqual({ rpcAddress: address, url: 'http://127.0.0.1:18080', username: 'root' });
  expect(secureJsonData).toEqual({ password: 'root' });
  await expect(page.getByTestId('test-result')).toContainText('2.0.1');
});

test('a login on the lines below a URL is saved from no field', async ({ page, workbench }) => {
  await workbench.openConfig(await workbench.createDataSource({ address: undefined }, {}));
  for (const name of [/^Address/, /^User/, /^Default database/]) {
    await page.getByRole('textbox', { name }).focus();
    await page.keyboard.insertText(`jdbc:iotdb://${address}/\nana\ns3cret`);
  }
  await expect(page.getByText(/^Not saved/)).toHaveCount(3);
  expect(JSON.stringify(await save(page, workbench))).not.toContain('s3cret');
});
