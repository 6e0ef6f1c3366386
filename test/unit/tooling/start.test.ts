import { chmodSync, cpSync, existsSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from '../../../electron/tooling/programs.ts';
import { execute } from '../../support/installed.ts';
import { Workspace } from '../../support/workspace.ts';

test.skipIf(process.platform === 'win32')('with the official Electron, npm start compiles nothing', async () => {
  const checkout = new Workspace();
  const sources = [
    'electron',
    'renderer',
    'native-docs',
    'LICENSE',
    'package.json',
    'package-lock.json',
    'tsconfig.json',
    'vite.config.ts',
  ];
  const sqlite = ['package.json', 'lib'].map((name) => `node_modules/better-sqlite3/${name}`);
  const electron = ['package.json', 'index.js'].map((name) => `node_modules/electron/${name}`);
  for (const path of [...sources, ...sqlite, ...electron])
    cpSync(join(PROJECT, path), checkout.path(path), { recursive: true });
  // What Electron's own installer leaves, with a script for the program.
  checkout.write('node_modules/electron/path.txt', 'electron');
  chmodSync(checkout.write('node_modules/electron/dist/electron', '#!/bin/sh\necho "opened $1"\n'), 0o755);
  for (const path of readdirSync(join(PROJECT, 'node_modules')).map((name) => join('node_modules', name))) {
    if (!existsSync(checkout.path(path))) symlinkSync(join(PROJECT, path), checkout.path(path));
  }

  const env = { ...process.env, DISPLAY: 'unused', INTRAY_CACHE: checkout.path('cache') };
  const { stdout, stderr } = await execute('npm', ['start'], { cwd: checkout.folder, env });
  expect(stdout).toContain(`opened ${checkout.folder}`);
  expect(stderr).not.toContain('Compiling');
});
