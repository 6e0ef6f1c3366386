import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, sep } from 'node:path';
import { test as base, type ElectronApplication, _electron as electron, expect, type Page } from '@playwright/test';
import { COMMAND_LINE } from '../../electron/tooling/build.ts';
import { isRoot } from '../../electron/tooling/debian.ts';
import { PROJECT } from '../../electron/tooling/programs.ts';
import { Desktop } from './desktop.ts';
import { execute } from './installed.ts';
import { keepPausingEngine } from './slow-engine.ts';

export { expect };

/** Copy, link and move, as Outlook offers. */
const EVERY_DRAG_EFFECT = 1 | 2 | 16;

interface LaunchOptions {
  appFolder?: string;
  args?: string[];
  env?: Record<string, string>;
}

/** The real app on a library, a profile and a desk of input files that are one test's own. */
export class Intray {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), 'intray-e2e-')));
  readonly library = join(this.folder, 'library');
  readonly profile = join(this.folder, 'profile');
  /** Errors that the page did not catch. Any of them fails the test. */
  readonly pageErrors: string[] = [];
  app!: ElectronApplication;
  page!: Page;
  readonly #inherited: NodeJS.ProcessEnv;
  #isRunning = false;

  constructor(inherited = process.env) {
    this.#inherited = inherited;
  }

  get desktop() {
    return new Desktop(this.app);
  }

  get rows() {
    return this.page.getByRole('listbox').getByRole('option');
  }

  get titles() {
    return this.rows.locator('strong');
  }

  get detail() {
    return this.page.getByRole('main', { name: 'Details' });
  }

  get activity() {
    return this.page.getByRole('region', { name: 'Activity' });
  }

  /** Such as "1 failed, 2 stored". */
  get summary() {
    return this.activity.getByRole('status');
  }

  get notices() {
    return this.page.locator('.notices');
  }

  get dialog() {
    return this.page.getByRole('dialog');
  }

  button(name: string) {
    return this.page.getByRole('button', { name, exact: true });
  }

  row(text: string) {
    return this.rows.filter({ has: this.page.locator('strong', { hasText: text }) });
  }

  view(name: string) {
    return this.page.getByRole('navigation').getByRole('button', { name });
  }

  async launch({ appFolder, args = [], env }: LaunchOptions = {}) {
    this.app = await electron.launch({
      executablePath: process.env.INTRAY_ELECTRON,
      args: this.#arguments(args, appFolder),
      env: this.#environment(env),
      colorScheme: null,
      timeout: 90_000,
    });
    this.#isRunning = true;
    this.app.on('close', () => {
      this.#isRunning = false;
    });
    if (process.env.INTRAY_SLOW_ENGINE) void keepPausingEngine(this.app, () => this.enginePid());
    this.page = await this.app.firstWindow({ timeout: 90_000 });
    this.page.on('pageerror', (error) => this.pageErrors.push(error.message));
    await this.page.getByRole('heading').first().waitFor({ state: 'attached', timeout: 90_000 });
  }

  /** Starts the app again beside the running one, and resolves with its exit status. */
  async launchSecond(args: string[], cwd: string) {
    const options = { cwd, env: this.#environment(), stdio: 'ignore', timeout: 90_000 } as const;
    const [status] = await once(spawn(String(process.env.INTRAY_ELECTRON), this.#arguments(args), options), 'exit');
    return status;
  }

  async quit() {
    if (!this.#isRunning) return;
    // A job that is still running would make the app ask first.
    await this.desktop.answerQuestions('proceed').catch(() => {});
    await this.app.close();
  }

  /** Runs the command line on the same library. */
  command(...args: string[]) {
    return execute(process.execPath, [COMMAND_LINE, ...args], { env: this.#environment() });
  }

  /** Writes an input file and returns its path. */
  write(name: string, bytes: Buffer | string) {
    const path = join(this.folder, 'desk', name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, bytes);
    return path;
  }

  /** The library's files, less its private folder, relative and with `/`. */
  stored(library = this.library) {
    return readdirSync(library, { withFileTypes: true })
      .filter(({ name }) => name !== '.intray')
      .flatMap(({ name }) => readdirSync(join(library, name), { recursive: true, withFileTypes: true }))
      .filter((entry) => entry.isFile())
      .map((entry) => relative(library, join(entry.parentPath, entry.name)).replaceAll(sep, '/'))
      .sort();
  }

  pathOf(name: string) {
    const paths = this.stored().filter((path) => path.endsWith(`/${name}`));
    expect(paths, `files named ${name}`).toHaveLength(1);
    return join(this.library, paths[0]);
  }

  read(name: string) {
    return readFileSync(this.pathOf(name));
  }

  /** A drag from another program, as Chromium receives it from the system. */
  async drag(files: string[], { items = [] as { mimeType: string; data: string }[], x = 300, y = 200 } = {}) {
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items, files, dragOperationsMask: EVERY_DRAG_EFFECT };
    const send = (type: 'dragEnter' | 'dragOver' | 'drop' | 'dragCancel') =>
      session.send('Input.dispatchDragEvent', { type, x, y, data });
    await send('dragEnter');
    await expect(async () => {
      await send('dragOver');
      await expect(this.page.getByText('Drop to add to Intray')).toBeVisible({ timeout: 1000 });
    }).toPass();
    await send('dragOver');
    return {
      drop: () => send('drop'),
      leave: () => session.send('Input.dispatchDragEvent', { type: 'dragOver', x: -9, y: -9, data }),
    };
  }

  async drop(...files: string[]) {
    await (await this.drag(files)).drop();
  }

  /** Drops files and waits until all are stored, and then clears the activity. */
  async add(files: Record<string, Buffer | string>) {
    await expect(this.activity, 'an earlier result would be taken for that of this drop').toBeHidden();
    await this.drop(...Object.entries(files).map(([name, bytes]) => this.write(name, bytes)));
    await this.clearResults(`${Object.keys(files).length} stored`);
  }

  /** Waits until the jobs have ended with this summary, and then clears the activity. */
  async clearResults(summary: string) {
    await expect(this.summary).toHaveText(summary);
    await expect(this.activity.getByRole('progressbar')).toHaveCount(0);
    // The activity moves when the first screen gives way to the list.
    await expect(this.page.getByRole('searchbox')).toBeVisible();
    await this.button('Clear results').click();
    await expect(this.activity).toBeHidden();
  }

  async search(text: string) {
    await this.page.getByRole('searchbox').fill(text);
    await expect(this.page.getByRole('region', { name: 'Results' })).toHaveAttribute('aria-busy', 'false');
  }

  /** Presses Ctrl+V outside any field. */
  async paste() {
    await this.page.evaluate(() => document.activeElement?.blur());
    await this.page.keyboard.press('ControlOrMeta+V');
  }

  /** Chooses an item of the real application menu, once it is enabled. */
  async menu(command: string) {
    const choose = () =>
      this.app.evaluate(({ Menu }, id) => {
        const item = Menu.getApplicationMenu()?.getMenuItemById(id);
        if (item?.enabled) item.click();
        return item?.enabled;
      }, command);
    await expect.poll(choose).toBe(true);
  }

  /** The engine's process id, while it runs. */
  enginePid() {
    return this.app.evaluate(({ app }) => app.getAppMetrics().find(({ name }) => name === 'Intray engine')?.pid);
  }

  async killEngine() {
    await expect.poll(() => this.enginePid()).toBeDefined();
    const pid = Number(await this.enginePid());
    process.kill(pid, 'SIGKILL');
    await expect.poll(() => this.enginePid()).not.toBe(pid);
  }

  #arguments(args: string[], appFolder = PROJECT) {
    return [appFolder, `--user-data-dir=${this.profile}`, ...(isRoot() ? ['--no-sandbox'] : []), ...args];
  }

  #environment(env?: Record<string, string>) {
    const locale = { LANG: 'en_US.UTF-8', LC_ALL: 'en_US.UTF-8', LANGUAGE: 'en_US', TZ: 'UTC' };
    // No keyring of the developer's is asked for, or written to.
    return {
      ...this.#inherited,
      ...locale,
      XDG_CURRENT_DESKTOP: 'none',
      DESKTOP_SESSION: 'none',
      INTRAY_LIBRARY: this.library,
      INTRAY_LOG: join(this.folder, 'intray.log'),
      ...env,
    };
  }
}

export const test = base.extend<{ unstarted: Intray; intray: Intray }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  unstarted: async ({}, use) => {
    const intray = new Intray();
    await use(intray);
    await intray.quit();
    rmSync(intray.folder, { recursive: true, force: true, maxRetries: 10 });
    expect(intray.pageErrors).toEqual([]);
  },
  intray: async ({ unstarted }, use) => {
    await unstarted.launch();
    await use(unstarted);
  },
});
