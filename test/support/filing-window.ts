import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator } from '@playwright/test';
import { expect, type Intray } from './app.ts';

/** A row of one of the sidebar's trees. */
export function place({ page }: Intray, name: string) {
  return page.getByRole('treeitem').filter({ has: page.getByText(name, { exact: true }) });
}

export function folderNames({ page }: Intray) {
  return page.getByRole('tree', { name: 'Folders' }).locator('.tree-label');
}

export function isOnDisk({ library }: Intray, path: string) {
  return existsSync(join(library, path));
}

export async function makeFolders(intray: Intray, ...paths: string[]) {
  for (const path of paths) {
    await intray.button('New folder').click();
    await answer(intray, path);
  }
}

/** Types over what the open dialog has selected, presses Enter and waits for it to close. */
export async function answer(intray: Intray, text: string) {
  await expect(intray.dialog).toBeVisible();
  await intray.page.keyboard.type(text);
  await intray.page.keyboard.press('Enter');
  await expect(intray.dialog).toBeHidden();
}

export async function centreOf(target: Locator) {
  await expect(target).toBeVisible();
  const { x, y, width, height } = await target.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/** Playwright cannot reach a pop-up menu, so this takes the real one as it is about to show, and clicks its item. */
export async function chooseFromMenu({ app }: Intray, target: Locator, command: string) {
  const shown = await app.evaluateHandle(({ Menu }) => {
    const menus: Electron.Menu[] = [];
    Menu.prototype.popup = function () {
      menus.push(this);
    };
    return menus;
  });
  await target.click({ button: 'right' });
  await expect.poll(() => shown.evaluate((menus) => menus.length)).toBe(1);
  await shown.evaluate(([menu], id) => menu.getMenuItemById(id).click(), command);
}

/** Starts a real drag of a row, and brings the files that main hands to the system back over `target`. */
export async function dragRows(intray: Intray, row: Locator, target: Locator) {
  const desktop = await intray.desktop.watch();
  await row.dragTo(intray.view('Settings'));
  await expect.poll(desktop).toHaveLength(1);
  const [[, ...files]] = await desktop();
  const session = await intray.page.context().newCDPSession(intray.page);
  const data = { items: [], files, dragOperationsMask: 1 | 2 };
  let point = await centreOf(target);
  const send = (type: 'dragEnter' | 'dragOver' | 'drop') =>
    session.send('Input.dispatchDragEvent', { type, data, ...point });
  await send('dragEnter');
  await send('dragOver');
  return {
    async moveTo(next: Locator) {
      point = await centreOf(next);
      await send('dragOver');
      await send('dragOver');
    },
    drop: () => send('drop'),
  };
}
