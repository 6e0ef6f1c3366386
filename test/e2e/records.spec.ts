import { hostname } from 'node:os';
import axe from 'axe-core';
import { Library } from '../../electron/engine/storage/library.ts';
import { expect, test } from '../support/app.ts';
import { buildEml } from '../support/eml-fixture.ts';
import { filesMentioning } from '../support/raw-search.ts';

const attachments = [{ name: 'quokkazyzzyva.txt', bytes: 'The quokkazyzzyva file' }];
const MAIL = { 'offer.eml': buildEml({ attachments }) };

test('erasing an attachment offers to remove its message, and then no word is left in the open library', async ({
  intray,
}) => {
  await intray.add(MAIL);
  await intray.detail.getByRole('button', { name: /^quokka/ }).click();
  await expect(intray.detail.getByRole('heading')).toHaveText('quokkazyzzyva.txt');
  await intray.button('Remove').click();
  await expect(intray.notices).toContainText('Moved');

  const questions = await intray.desktop.answerQuestions('proceed');
  await intray.menu('empty-trash');
  await expect(intray.notices).toContainText('Moved 1 stored file to the trash');
  expect(await questions()).toEqual(['Empty the trash?', 'What you erased still lies inside 1 stored file']);
  expect(filesMentioning(intray.library, 'zyzzyva')).toEqual([expect.stringMatching(/^\.intray\/trash\/.*\.eml$/)]);

  await intray.menu('empty-trash');
  await expect.poll(() => filesMentioning(intray.library, 'zyzzyva')).toEqual([]);
});

test('an open window completes an erasure that another process began', async ({ intray }) => {
  await intray.add(MAIL);
  await intray.button('Remove').click();
  await expect(intray.notices).toContainText('Moved');
  // All that a process killed after its first commit leaves.
  const library = Library.open(intray.library);
  library.write(({ writer }) => writer.eraseTrash(() => {}));
  library.close();
  await expect.poll(() => filesMentioning(intray.library, 'zyzzyva'), { timeout: 60_000 }).toEqual([]);
});

test('an item shows its history, and an attachment its message’s', async ({ intray }, info) => {
  const { page, detail } = intray;
  await intray.add(MAIL);
  await intray.button('Remove').click();
  await intray.button('Undo').click();
  await intray.row('Offer for March').click();
  await detail.getByText('History').click();
  const cells = (column) => detail.locator(`.history td:nth-child(${column})`);
  await expect(cells(2)).toHaveText(['Restored', 'Moved to the trash', 'Added']);
  await expect(cells(3).first()).toContainText(` on ${hostname()}`);

  await page.evaluate(axe.source);
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    await page.screenshot({ path: info.outputPath(`${colorScheme}.png`), animations: 'disabled' });
    expect((await page.evaluate(() => window.axe.run('.history', { preload: false }))).violations).toEqual([]);
  }

  await detail.getByRole('button', { name: /^quokka/ }).click();
  await expect(cells(2).last()).toHaveText('Added (its message)');
});
