import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { chromium, expect, test } from '@playwright/test';
import { isRoot } from '../../electron/tooling/debian.ts';
import { PROJECT } from '../../electron/tooling/programs.ts';
import { OFFER_PDF } from '../support/document-fixtures.ts';
import { filesUnder } from '../support/files.ts';
import {
  buildPayslip,
  execute,
  expectUnlocksAndReadsScans,
  filedOffer,
  PAYSLIP_PASSWORD,
  writeOffer,
  writePlans,
} from '../support/installed.ts';
import { buildScannedPdf } from '../support/scan-fixtures.ts';

const onWindows = process.platform === 'win32';
const LAYOUTS = {
  linux: { app: 'intray-app', command: 'bin/intray' },
  win32: { app: 'Intray.exe', command: 'bin/intray.cmd' },
  darwin: { app: 'Intray.app/Contents/MacOS/Intray', command: 'Intray.app/Contents/Resources/bin/intray' },
};

let folder: string;
let unpacked: string;
let app: string;
let command: string;

/** No display, no cache and no way back to the checkout: what works here works on another computer. */
function isolated(name: string) {
  const cwd = join(folder, name);
  mkdirSync(cwd);
  const library = join(cwd, 'library');
  const env = {
    ...process.env,
    DISPLAY: '',
    WAYLAND_DISPLAY: '',
    INTRAY_CACHE: join(cwd, 'cache'),
    INTRAY_LIBRARY: library,
  };
  return { cwd, env, library };
}

// In one worker, so that the app is packaged once.
test.describe.configure({ mode: 'default' });

test.beforeAll(async () => {
  test.setTimeout(600_000);
  folder = mkdtempSync(join(tmpdir(), 'intray packaged '));
  await execute('npm', ['run', 'package', '--', folder], { cwd: PROJECT });
  unpacked = join(folder, ...readdirSync(folder).filter((name) => /^(linux|win|mac)/.test(name)));
  const layout = LAYOUTS[process.platform as keyof typeof LAYOUTS];
  app = join(unpacked, layout.app);
  command = join(unpacked, layout.command);
});

test.afterAll(() => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));

test('the packaged app stores and shows what it is opened with, unlocks a PDF and reads a scan', async () => {
  const { cwd, env, library } = isolated('window');
  const profile = join(cwd, 'profile');
  // Playwright's Electron driver needs --inspect, which a fuse turns off. The page can still be driven.
  const switches = ['--remote-debugging-port=0', `--user-data-dir=${profile}`, ...(isRoot() ? ['--no-sandbox'] : [])];
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  writeFileSync(join(cwd, 'payslip.pdf'), await buildPayslip());
  writeFileSync(join(cwd, 'scan.pdf'), await buildScannedPdf());
  const child = spawn(app, [...switches, writeOffer(cwd), await writePlans(cwd), 'payslip.pdf', 'scan.pdf'], {
    cwd,
    env: { ...env, DISPLAY, WAYLAND_DISPLAY },
    stdio: 'ignore',
  });
  const exited = once(child, 'exit');
  try {
    await expect.poll(() => filedOffer(library), { timeout: 60_000 }).toEqual(OFFER_PDF);
    await expect
      .poll(() => filesUnder(library).map((path) => basename(path)), { timeout: 60_000 })
      .toContain('plans.txt');
    const [port] = readFileSync(join(profile, 'DevToolsActivePort'), 'utf8').split('\n');
    const browser = await chromium.connectOverCDP(`http://127.0.0.1:${port}`);
    const [page] = browser.contexts()[0].pages();
    const rows = page.getByRole('listbox').getByRole('option');
    await expect(page.getByText('Offer for March').first()).toBeVisible();

    await rows.filter({ hasText: 'payslip.pdf' }).click();
    await page.getByRole('button', { name: 'Unlock…' }).click();
    await page.getByLabel('Password', { exact: true }).fill(PAYSLIP_PASSWORD);
    await page.keyboard.press('Enter');
    await expect(page.getByRole('dialog')).toBeHidden({ timeout: 60_000 });
    await page.getByRole('searchbox').fill('overtime OR walnut');
    await expect(rows).toHaveCount(2, { timeout: 60_000 });
    await browser.close();
    expect(existsSync(env.INTRAY_CACHE)).toBe(false);
  } finally {
    child.kill('SIGKILL');
    await exited;
  }
});

test('its intray command stores and searches without a display', async () => {
  const { library, ...options } = isolated('command');
  const added = await execute(command, ['add', basename(writeOffer(options.cwd)), '--json'], options);
  expect(JSON.parse(added.stdout).outcome).toBe('stored');
  expect(added.stderr).toBe('');
  expect(filedOffer(library)).toEqual(OFFER_PDF);
  expect((await execute(command, ['list', 'ergonomic'], options)).stdout).toContain('offer.pdf');
  await execute(command, ['add', await writePlans(options.cwd)], options);
  expect((await execute(command, ['list', 'mezzanine'], options)).stdout).toContain('plans.txt');
  await expectUnlocksAndReadsScans(command, options);
  expect(existsSync(options.env.INTRAY_CACHE)).toBe(false);

  expect((await execute(command, ['--help'], options)).stdout).toContain('Usage: intray');
  await expect(execute(command, ['add', 'absent.msg'], options)).rejects.toMatchObject({ code: 1 });
  await expect(execute(command, ['list', '--nonsense'], options)).rejects.toMatchObject({ code: 2 });
});

test('through a link, and with no Node on the PATH, the command passes bytes in and out unchanged', () => {
  test.skip(onWindows, 'Links need a privilege there.');
  const { cwd, env } = isolated('link');
  symlinkSync(command, join(cwd, 'intray'));
  for (const tool of ['dirname', 'readlink']) symlinkSync(`/usr/bin/${tool}`, join(cwd, tool));
  const options = { env: { ...env, PATH: cwd }, maxBuffer: 1 << 24 };
  const input = randomBytes(3_000_000);

  const added = spawnSync('intray', ['add', '-', '--name', 'noise.bin', '--json'], { ...options, input });
  const { stdout } = spawnSync('intray', ['cat', JSON.parse(added.stdout.toString()).id], options);
  expect(stdout.equals(input)).toBe(true);
});

test('its fuses are hardened', async () => {
  const wire = await getCurrentFuseWire(app);
  const isOn = (fuse: FuseV1Options) => wire[fuse] === '1'.charCodeAt(0);
  expect(isOn(FuseV1Options.RunAsNode)).toBe(onWindows);
  expect(isOn(FuseV1Options.EnableNodeOptionsEnvironmentVariable)).toBe(false);
  expect(isOn(FuseV1Options.EnableNodeCliInspectArguments)).toBe(false);
  expect(isOn(FuseV1Options.GrantFileProtocolExtraPrivileges)).toBe(false);
  expect(isOn(FuseV1Options.EnableEmbeddedAsarIntegrityValidation)).toBe(true);
  expect(isOn(FuseV1Options.OnlyLoadAppFromAsar)).toBe(true);
});

test('it holds native binaries for its own system only', () => {
  const binaries = filesUnder(unpacked).filter((path) => path.endsWith('.node'));
  const sqlite = expect.stringMatching(`[\\\\/](better_sqlite3|${process.platform}-${process.arch})\\.node$`);
  expect(binaries.sort()).toEqual(onWindows ? [expect.stringContaining('koffi-win32'), sqlite] : [sqlite]);
});
