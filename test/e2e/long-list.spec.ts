import { Library } from '../../electron/engine/storage/library.ts';
import { expect, type Intray, test } from '../support/app.ts';

/** More than an element of Chromium's has room for. */
const ROWS = 460_000;
const ROW_HEIGHT = 74;

/** Rows alone, since so many files would take minutes. In the trash, nothing looks for their files. */
function fillTrash(root: string) {
  const library = Library.open(root);
  const items = `
    WITH RECURSIVE numbers (number) AS (SELECT 1 UNION ALL SELECT number + 1 FROM numbers LIMIT ${ROWS}),
      notes AS (SELECT format('00000000-0000-4000-8000-%012d', number) AS id, 'note ' || number AS name FROM numbers)
    INSERT INTO items (id, kind, name, path, path_key, size, sha256, media_type, inline, added_at, status, warnings, title,
      dated_at, unfinished, trashed_with)
    SELECT id, 'file', name, id, id, 1, id, 'text/plain', 0, @at, 'ok', '[]', name, @at, 0, id FROM notes`;
  library.write(() => {
    library.catalogue.sql(items).run({ at: '2026-01-15T12:00:00.000Z' });
    library.catalogue.sql("INSERT INTO search_entries SELECT number, name, '', '', '' FROM items").run();
  });
  library.close();
}

/** In pixels, going by where a row is drawn. */
function offsetOf({ page }: Intray) {
  return page.getByRole('listbox').evaluate((list) => {
    const row = list.querySelector('[role=option]');
    const { top, height } = row.getBoundingClientRect();
    return Math.round((Number(row.ariaPosInSet) - 1) * height + list.getBoundingClientRect().top - top);
  });
}

test('every row of a very long list can be reached', async ({ unstarted: intray }) => {
  fillTrash(intray.library);
  await intray.launch();
  const { page } = intray;
  const list = page.getByRole('listbox');
  const selected = list.getByRole('option', { selected: true });
  await intray.view('Trash').click();
  await expect(intray.titles.first()).toHaveText(`note ${ROWS}`);
  const thumbShare = () => list.evaluate(({ scrollTop, scrollHeight }) => scrollTop / scrollHeight);

  await test.step('by the keyboard', async () => {
    await list.press('End');
    await expect(intray.titles.last()).toHaveText('note 1');
    await expect(intray.rows.last()).toBeInViewport({ ratio: 0.95 });
    for (let page = 0; page < 3; page += 1) await list.press('PageUp');
    await expect(selected).toBeInViewport({ ratio: 0.95 });
    await list.press('Home');
    await expect(selected).toHaveAttribute('aria-posinset', '1');
    expect(await offsetOf(intray)).toBe(0);
  });

  await test.step('by the scroll bar', async () => {
    const { x, y, width, height } = await list.boundingBox();
    await page.mouse.move(x + width - 5, y + 24);
    await page.mouse.down();
    await page.mouse.move(x + width - 5, y + height / 2, { steps: 4 });
    await page.mouse.up();
    await expect.poll(async () => (await offsetOf(intray)) / ROW_HEIGHT / ROWS).toBeCloseTo(0.5, 1);
  });

  await test.step('by the wheel, which skips no row and leaves the thumb in its place', async () => {
    await list.hover();
    const [start, share] = [await offsetOf(intray), await thumbShare()];
    for (let turn = 1; turn <= 5; turn += 1) {
      await page.mouse.wheel(0, 10 * ROW_HEIGHT);
      await expect.poll(() => offsetOf(intray)).toBe(start + turn * 10 * ROW_HEIGHT);
    }
    await expect.poll(async () => ((await thumbShare()) - share) * ROWS).toBeLessThan(70);
    expect(await offsetOf(intray)).toBe(start + 50 * ROW_HEIGHT);
  });

  await test.step('a selected row is followed into another order', async () => {
    const place = Math.ceil((await offsetOf(intray)) / ROW_HEIGHT) + 1;
    await intray.row(`note ${ROWS + 1 - place}`).click();
    await expect(selected).toHaveAttribute('aria-posinset', `${place}`);
    await intray.button('Sort ascending').click();
    await expect(selected).toHaveAttribute('aria-posinset', `${ROWS + 1 - place}`);
    await expect(selected).toBeInViewport({ ratio: 0.95 });
  });

  await test.step('a selection stops at its limit, and says so', async () => {
    for (const keys of ['Shift+Home', 'ControlOrMeta+a']) {
      await list.press(keys);
      await expect(intray.detail).toContainText('50,000 items selected');
      await expect(intray.notices).toContainText('Only 50,000 items are selected');
      await intray.notices.getByRole('button').click();
      await list.press('Escape');
    }
  });
});
