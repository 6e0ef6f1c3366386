import axe from 'axe-core';
import { expectAccessible } from '../support/accessible.ts';
import { expect, test } from '../support/app.ts';
import { answer } from '../support/filing-window.ts';
import { INVOICE, OFFER, startStalledJob, withPassword } from '../support/window-inputs.ts';

const BACKGROUNDS = { light: 'rgb(255, 255, 255)', dark: 'rgb(27, 29, 33)' };

for (const [theme, background] of Object.entries(BACKGROUNDS)) {
  test(`axe finds no serious violation in the ${theme} theme`, async ({ intray }) => {
    test.slow();
    const { page } = intray;
    await intray.app.evaluate(({ nativeTheme }, theme) => {
      nativeTheme.themeSource = theme;
    }, theme);
    await expect(page.locator('body')).toHaveCSS('background-color', background);
    await page.evaluate(axe.source);

    async function check(state: string) {
      const { violations } = await page.evaluate(() => window.axe.run({ iframes: false, preload: false }));
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect(
        serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
        state,
      ).toEqual([]);
    }

    await check('first screen');
    await intray.add({ 'offer.msg': OFFER, 'invoice.eml': INVOICE, 'pay.enc': withPassword('x', 'secret') });
    await intray.drop(intray.write('again.msg', OFFER), `${intray.folder}/absent.msg`);
    await expect(intray.summary).toHaveText('1 failed, 1 duplicate');
    await (await startStalledJob(intray, 'stalled.bin'))();
    await expect(intray.button('Cancel')).toBeVisible();
    await check('message and activity');

    await intray.search('thirty');
    await intray.rows.first().click();
    await intray.button('Remove').click();
    await expect(intray.button('Undo')).toBeVisible();
    await check('no results, with a notice');

    await intray.search('pay');
    await intray.row('pay.enc').click();
    await expect(intray.button('Unlock…')).toBeVisible();
    await check('search and locked item');

    for (const command of ['unlock', 'settings', 'help', 'export', 'verify']) {
      await intray.menu(command);
      await expect(intray.dialog).toBeVisible();
      await check(command);
      await intray.button('Close').click();
    }

    await intray.button('Save this search').click();
    await answer(intray, 'Pay');
    for (const [command, text] of Object.entries({ move: 'Clients/Acme', tag: 'urgent', rename: 'Wages' })) {
      await intray.menu(command);
      await answer(intray, text);
      await intray.menu(command);
      await expect(intray.dialog).toContainText({ move: 'Acme', tag: 'urgent', rename: 'Name' }[command]);
      await check(command);
      await intray.button('Close').click();
    }
    await intray.menu('note');
    await intray.dialog.getByRole('textbox').fill('Ask for the password');
    await check('note');
    await intray.button('Save').click();
    await intray.button('Filed in Clients › Acme').click();
    await intray.rows.first().click();
    await expect(intray.detail.getByText('Ask for the password')).toBeVisible();
    await check('folders, tags and a note');
  });
}

test('Help opens the guide, with its five jobs and their pictures', async ({ intray }) => {
  await intray.menu('guide');
  await expect(intray.dialog.getByRole('heading', { level: 3 })).toHaveText([
    /Keep/,
    /File/,
    /Find/,
    /Collect/,
    /Print/,
  ]);
  const widths = () =>
    intray.dialog.locator('img').evaluateAll((all) => all.map(({ naturalWidth }) => naturalWidth > 0));
  await expect.poll(widths).toEqual(Array(5).fill(true));
  await expectAccessible(intray);
});
