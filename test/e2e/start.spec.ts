import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from '@playwright/test';
import { PROJECT } from '../../electron/tooling/programs.ts';
import { OFFER_PDF } from '../support/document-fixtures.ts';
import { execute, filedOffer, writeOffer } from '../support/installed.ts';

test.skip(process.platform !== 'linux', 'Only Linux can be without a display, and Windows has no process groups.');

function standingElsewhere() {
  const cwd = test.info().outputPath('desk');
  mkdirSync(cwd, { recursive: true });
  const library = join(cwd, 'library');
  const args = ['--prefix', PROJECT, 'start', '--', basename(writeOffer(cwd))];
  return { cwd, library, args, env: { ...process.env, INTRAY_LIBRARY: library } };
}

test('npm start opens the window and stores inputs named from where the user stands', async () => {
  const { cwd, library, args, env } = standingElsewhere();
  const npm = spawn('npm', [...args, `--user-data-dir=${join(cwd, 'profile')}`], {
    cwd,
    env,
    detached: true,
    stdio: 'ignore',
  });
  try {
    await expect.poll(() => filedOffer(library), { timeout: 90_000 }).toEqual(OFFER_PDF);
    expect(npm.exitCode).toBeNull();
  } finally {
    process.kill(-Number(npm.pid), 'SIGKILL');
    await once(npm, 'exit');
  }
});

test('npm start without a display stores its inputs and prints what it filed', async () => {
  const { cwd, library, args, env } = standingElsewhere();
  const { stdout } = await execute('npm', args, { cwd, env: { ...env, DISPLAY: '', WAYLAND_DISPLAY: '' } });
  expect(stdout).toContain('offer.pdf');
  expect(filedOffer(library)).toEqual(OFFER_PDF);
});

test('npm run electron:path prints nothing but the executable', async () => {
  const { stdout } = await execute('npm', ['run', '-s', 'electron:path'], { cwd: PROJECT });
  expect(stdout).toBe(`${process.env.INTRAY_ELECTRON}\n`);
});
