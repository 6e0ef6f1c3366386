import type { Page } from '@playwright/test';
import { expect, type Intray } from './app.ts';
import { centreOf } from './filing-window.ts';

const COPY_LINK_OR_MOVE = 1 | 2 | 16;

export class Shelf {
  constructor(
    private readonly intray: Intray,
    readonly page: Page,
  ) {}

  /** Opens it from the View menu. */
  static async open(intray: Intray) {
    await intray.menu('toggle-shelf');
    return Shelf.find(intray);
  }

  static async find(intray: Intray) {
    const find = () => intray.app.windows().find((page) => page.url().endsWith('/shelf.html'));
    await expect.poll(() => Boolean(find())).toBe(true);
    const shelf = new Shelf(intray, find());
    shelf.page.on('pageerror', (error) => intray.pageErrors.push(error.message));
    await expect(shelf.button('Pin a folder')).toBeEnabled();
    return shelf;
  }

  get targets() {
    return this.page.locator('.target');
  }

  get aimedAt() {
    return this.page.locator('[data-aimed-at=true] strong');
  }

  get results() {
    return this.page.getByRole('region', { name: 'Latest drop' });
  }

  target(name: string) {
    return this.targets.filter({ has: this.page.getByText(name, { exact: true }) });
  }

  button(name: string) {
    return this.page.getByRole('button', { name, exact: true });
  }

  /** Runs `use` in main, on the shelf's BrowserWindow. */
  async window(use, argument?) {
    return (await this.intray.app.browserWindow(this.page)).evaluate(use, argument);
  }

  async pin(folder: string) {
    await this.button('Pin a folder').click();
    await this.page.getByLabel('Folder', { exact: true }).fill(folder);
    await this.page.keyboard.press('Enter');
    await expect(this.page.locator(`[data-drop-folder="${folder}"]`)).toBeVisible();
  }

  /** A drag from another program, held over a target. Resolves with the function that lets go. */
  async drag(name: string, files: string[]) {
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files, dragOperationsMask: COPY_LINK_OR_MOVE };
    const point = await centreOf(this.target(name));
    const send = (type) => session.send('Input.dispatchDragEvent', { type, data, ...point });
    await send('dragEnter');
    await expect(async () => {
      await send('dragOver');
      await expect(this.aimedAt).toHaveText(name, { timeout: 1000 });
    }).toPass();
    return () => send('drop');
  }

  async drop(name: string, ...files: string[]) {
    await (await this.drag(name, files))();
  }
}
