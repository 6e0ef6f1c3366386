import { expectAccessible } from '../support/accessible.ts';
import { expect, type Intray, test } from '../support/app.ts';
import { OFFER, withPassword } from '../support/window-inputs.ts';

function writeNotes(intray: Intray, first: number, count: number) {
  return Array.from({ length: count }, (_, index) => intray.write(`note ${first + index}.txt`, `${first + index}`));
}

/** The names of the controls that cannot be brought wholly into the window without scrolling it. */
function outOfReach({ page }: Intray, part: string) {
  return page.locator(part).evaluate((root) =>
    [...root.querySelectorAll('button, input, select, summary')]
      .filter((control) => {
        if (!control.checkVisibility()) return false;
        control.scrollIntoView({ block: 'nearest' });
        const { left, right, top, bottom } = control.getBoundingClientRect();
        const isCovered = !control.contains(document.elementFromPoint((left + right) / 2, (top + bottom) / 2));
        const { scrollLeft, scrollTop } = document.getElementById('root');
        const isOutside = left < 0 || top < 0 || right > innerWidth + 1 || bottom > innerHeight + 1;
        return isCovered || isOutside || scrollLeft + scrollTop > 0;
      })
      .map((control) => control.ariaLabel ?? control.textContent),
  );
}

test('Activity folds, the selected row stays in sight, and all is in reach at 200% zoom', async ({ intray }) => {
  const { page, activity } = intray;
  const selected = page.getByRole('option', { selected: true }).and(intray.rows);
  const heightOfActivity = async () => (await activity.boundingBox()).height;

  await test.step('one line once all is well, and few Tabs when open', async () => {
    await intray.add({ 'offer.msg': OFFER });
    await intray.drop(...writeNotes(intray, 100, 30), intray.write('a.txt', ''), intray.write('b.txt', ''));
    await expect(intray.summary).toHaveText('32 stored');
    await intray.drop(...writeNotes(intray, 100, 4));
    await expect(intray.summary).toHaveText('32 stored, 4 duplicates');
    await expect.poll(heightOfActivity).toBeLessThan(36);

    await intray.button('Show results').click();
    await page.getByRole('listbox').focus();
    for (let tab = 0; tab < 4; tab += 1) await page.keyboard.press('Tab');
    await expect(intray.button('Open')).toBeFocused();
    for (const key of ['Shift+Tab', 'End', 'Enter']) await page.keyboard.press(key);
    await expect(selected).toContainText('note 100.txt');
    await expectAccessible(intray, '.activity');
    await intray.button('Hide results').click();

    await intray.drop(intray.write('pay.enc', withPassword('x', 'secret')));
    await expect(activity.getByRole('listitem')).toHaveText([/It is locked/]);
    await intray.button('Clear results').click();
  });

  await test.step('the row is followed past new rows, a new order and a failure', async () => {
    await page.getByRole('listbox').press('End');
    await expect(selected).toContainText('Offer for March');
    await intray.command('add', ...writeNotes(intray, 200, 80));
    await expect(page.getByRole('region', { name: 'Results' }).getByText('114 items')).toBeVisible();
    await expect(selected).toBeInViewport({ ratio: 0.95 });
    await page.getByRole('combobox', { name: 'Sort by' }).selectOption('name');
    await expect(selected).toHaveAttribute('aria-posinset', '113');
    await expect(selected).toBeInViewport({ ratio: 0.95 });
    await intray.drop(`${intray.folder}/absent.msg`);
    await expect(intray.button('Retry')).toBeVisible();
    await expect(selected).toBeInViewport({ ratio: 0.95 });
    await intray.button('Hide results').click();
  });

  await test.step('200% on a screen of 1280 by 720', async () => {
    await intray.app.evaluate(({ BrowserWindow }) => {
      const [window] = BrowserWindow.getAllWindows();
      window.setContentSize(1200, 640);
      window.webContents.setZoomFactor(2);
    });
    await expect.poll(() => page.evaluate(() => innerWidth)).toBe(600);
    await expect(selected).toBeInViewport({ ratio: 0.95 });
    const [list, row] = [await page.getByRole('listbox').boundingBox(), await selected.boundingBox()];
    expect(list.height / row.height).toBeGreaterThan(3.5);
    await expect(intray.button('Remove')).toBeInViewport({ ratio: 0.95 });
    expect(await outOfReach(intray, '.workspace')).toEqual([]);
    await expectAccessible(intray, '.workspace');
    for (const command of ['settings', 'save-attachments', 'move', 'export']) {
      await intray.menu(command);
      await expect(intray.dialog.getByRole('button', { name: /^(Cancel|Show)/ }).first()).toBeAttached();
      expect(await outOfReach(intray, 'dialog'), command).toEqual([]);
      await page.keyboard.press('Escape');
    }
    await page.getByRole('listbox').press('ControlOrMeta+a');
    await expect(intray.detail).toContainText('114 items selected');
    expect(await outOfReach(intray, '.workspace')).toEqual([]);
  });

  await test.step('a list that the user has scrolled stays there', async () => {
    await page.getByRole('listbox').press('End');
    await expect(selected).toHaveCount(1);
    await page.getByRole('listbox').evaluate((list) => list.scrollTo({ top: 0 }));
    await intray.command('add', ...writeNotes(intray, 300, 1));
    await expect(page.getByRole('region', { name: 'Results' }).getByText('115 items')).toBeVisible();
    await expect(intray.row('a.txt')).toBeInViewport();
    await page.getByRole('listbox').press('ControlOrMeta+a');
    await expect(intray.detail).toContainText('115 items selected');
    await expect(intray.row('a.txt')).toBeInViewport();
  });
});

test('a notice fits what was dropped, and expires unless the pointer is on it', async ({ intray }) => {
  const { page, notices } = intray;
  await page.clock.install();
  const dropOf = async (data: Record<string, string>) => {
    const items = Object.entries(data).map(([mimeType, data]) => ({ mimeType, data }));
    await (await intray.drag([], { items })).drop();
  };
  await dropOf({ attachment: '{}' });
  await expect(notices).toContainText('not the attachment itself');
  await dropOf({ 'text/uri-list': 'https://example.com/a.png', 'text/html': '<img src="https://example.com/a.png">' });
  await expect(notices).toHaveText(/^That drop held only the address of a picture/);
  await dropOf({ 'text/plain': 'Forty chairs' });
  await expect(notices).toHaveText(/^That drop held no file, only text/);
  await intray.add({ 'note.txt': 'A note' });
  expect(await notices.textContent()).toBe('');

  await intray.desktop.pick(intray.write('note.txt', 'A note'));
  await intray.menu('save-copy');
  await notices.getByRole('alert').hover();
  await page.clock.fastForward(60_000);
  await expect(notices).toContainText('Intray never replaces a file');
  await intray.view('All').hover();
  await expect(async () => {
    await page.clock.fastForward(20_000);
    expect(await notices.textContent()).toBe('');
  }).toPass({ timeout: 5000 });
});
