import { join } from 'node:path';
import { openSqlite } from '../../electron/engine/catalogue/sqlite/open.ts';
import { CATALOGUE_FILE } from '../../electron/engine/layout.ts';
import { expect, test } from '../support/app.ts';
import { buildEml } from '../support/eml-fixture.ts';
import { INVOICE, OFFER } from '../support/window-inputs.ts';

const COMMAND_LINES = 8;
const FILES = 12;

test('eight command lines and the window store the same names and the same content at once', async ({ intray }) => {
  const writers = Array.from({ length: COMMAND_LINES + 1 }, (_, writer) =>
    Array.from({ length: FILES }, (_, index) => {
      const text = index % 2 === 0 ? `Everyone has file ${index}` : `Only ${writer} has file ${index}`;
      return index % 4 < 2
        ? intray.write(`${writer}/${index}/scan.txt`, text)
        : intray.write(
            `${writer}/${index}/mail.eml`,
            buildEml({ text, attachments: [{ name: 'part.txt', bytes: text }] }),
          );
    }),
  );
  const drag = await intray.drag(writers.pop());
  const running = writers.map((paths) => intray.command('add', ...paths, '--json'));
  // Once the first of them is writing.
  await expect.poll(() => intray.stored().length, { intervals: [20] }).toBeGreaterThan(0);
  await drag.drop();
  const results = (await Promise.all(running)).map(({ stdout }) => linesOf(stdout));
  await expect(intray.summary).toHaveText(/^(\d+ (stored|duplicates?)(, )?)+$/);
  await expect(intray.activity.getByRole('progressbar')).toHaveCount(0);

  for (let index = 0; index < FILES; index++) {
    const ids = new Set(results.map((lines) => lines[index].id));
    expect(ids.has(undefined)).toBe(false);
    expect(ids.size).toBe(index % 2 === 0 ? 1 : COMMAND_LINES);
  }
  const items = linesOf((await intray.command('list', '--all', '--json')).stdout);
  expect(items.filter(({ parentId }) => parentId === null)).toHaveLength((FILES / 2) * (1 + COMMAND_LINES + 1));
  expect(intray.stored()).toEqual(items.map(({ path }) => path).sort());
  expect((await intray.command('verify', '--json')).stdout).toBe('');
});

function linesOf(output) {
  return output
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

test('searching and previews go on while a removal waits for another process’s lock', async ({ intray }) => {
  await intray.add({ 'offer.msg': OFFER, 'invoice.eml': INVOICE });
  const other = openSqlite(join(intray.library, CATALOGUE_FILE), {}).exec('BEGIN IMMEDIATE');
  await intray.row('Offer').click();
  await intray.menu('remove');

  await intray.search('café');
  await expect(intray.titles).toHaveText(['Invoice from the café']);
  await intray.rows.first().click();
  await expect(intray.detail).toContainText('Invoice from the café');
  await expect(intray.notices).not.toContainText('trash');
  other.close();
  await expect(intray.notices).toContainText('to the trash');

  await test.step('erasing, which cannot be called off, offers no Cancel', async () => {
    const another = openSqlite(join(intray.library, CATALOGUE_FILE), {}).exec('BEGIN IMMEDIATE');
    await intray.desktop.answerQuestions('proceed');
    await intray.menu('empty-trash');
    await expect(intray.activity).toContainText('Erasing the trash');
    await expect(intray.button('Cancel')).toHaveCount(0);
    another.close();
    await expect(intray.notices).toContainText('for good');
  });
});
