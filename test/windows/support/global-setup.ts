import { execFile } from 'node:child_process';
import { cp, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { exitStatus, PROJECT } from '../../../electron/tooling/programs.ts';
import { bundleScript } from '../../support/bundle-script.ts';
import { LAUNCH_ATTEMPTS, wineEnvironment } from './wine.ts';

/** Builds a stage: a fresh Wine prefix, the native programs, and the app with Windows' node.exe, SQLite and koffi. */
export async function setup({ provide }) {
  const stage = await mkdtemp(join(tmpdir(), 'intray-wine-'));
  const wine = (program, ...args) => exitStatus(program, args, { env: wineEnvironment(stage), stdio: 'ignore' });
  const teardown = async () => {
    await wine('wineserver', '--kill');
    await wine('wineserver', '--wait');
    await rm(stage, { recursive: true, force: true });
  };

  const steps = await Promise.allSettled([
    bootWine(wine),
    compile(stage, 'drag-source.cpp', 'drag-source.exe', '-municode'),
    compile(stage, 'browser-window.cpp', 'browser-window.dll', '-shared'),
    compile(stage, 'viewer.cpp', 'viewer.exe', '-municode'),
    installApp(stage),
  ]);
  const failed = steps.find(({ status }) => status === 'rejected');
  if (failed) {
    await teardown();
    throw failed.reason;
  }
  provide('stage', stage);
  return teardown;
}

async function bootWine(wine) {
  for (let attempt = 0; attempt < LAUNCH_ATTEMPTS; attempt++) {
    if ((await wine('wineboot', '--init')) !== 0 || (await wine('wine', 'winecfg', '-v', 'win10')) !== 0) continue;
    // Left alone, the server stops whenever no program runs, and one that starts at that moment fails.
    await wine('wineserver', '--wait');
    await wine('wineserver', '--persistent');
    if ((await wine('wineboot')) === 0) return;
    await wine('wineserver', '--kill');
  }
  throw new Error('Wine does not start. Run wineboot by hand to see why.');
}

function compile(stage, source, output, kind) {
  const flags = ['-std=c++17', '-Wall', '-static', kind, '-o', join(stage, output)];
  const libraries = ['-lole32', '-lshell32', '-luuid'];
  const path = join(PROJECT, 'test/windows/native', source);
  return promisify(execFile)('x86_64-w64-mingw32-g++-win32', [...flags, path, ...libraries]);
}

async function installApp(stage) {
  for (const path of ['package.json', 'dist', 'node_modules/koffi']) {
    await cp(join(PROJECT, path), join(stage, path), { recursive: true });
  }
  for (const name of ['package.json', 'lib', 'prebuilds/win32-x64.node']) {
    const path = join('node_modules/better-sqlite3', name);
    await cp(join(PROJECT, path), join(stage, path), { recursive: true });
  }
  await cp(process.env.INTRAY_WINDOWS_NODE, join(stage, 'node/bin/node.exe'));
  await cp(process.env.INTRAY_WINDOWS_KOFFI, join(stage, 'node_modules/@koromix/koffi-win32-x64'), { recursive: true });
  await bundleScript('test/windows/support/windows-main.ts', join(stage, 'main.cjs'));
}
