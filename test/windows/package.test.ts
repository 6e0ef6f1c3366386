import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { extractAll } from '@electron/asar';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { Arch, build, Platform } from 'electron-builder';
import { beforeAll, expect, test } from 'vitest';
import { buildSettings } from '../../electron/tooling/packaging/settings.ts';
import { PROJECT } from '../../electron/tooling/programs.ts';
import manifest from '../../package.json';
import { filesBelow } from '../support/files.ts';
import { writeOffer, writePlans } from '../support/installed.ts';
import { buildPng } from '../support/window-inputs.ts';
import { WindowsWorkspace } from './support/command-line.ts';
import { newFolder } from './support/desktop.ts';

const ICON_SIZE = 256;

let unpacked: string;
let app: string;

/** The project as npm leaves it on Windows, less what packaging does not read. */
function windowsCheckout() {
  const folder = newFolder();
  const modules = ['better-sqlite3', 'koffi', 'node-addon-api'].map((name) => `node_modules/${name}`);
  for (const path of [
    'package.json',
    'package-lock.json',
    'electron-builder.yml',
    'dist',
    'electron/tooling/packaging',
    ...modules,
  ]) {
    cpSync(join(PROJECT, path), join(folder, path), { recursive: true });
  }
  cpSync(process.env.INTRAY_WINDOWS_KOFFI, join(folder, 'node_modules/@koromix/koffi-win32-x64'), { recursive: true });
  return folder;
}

function standInElectron() {
  const [cwd, electron] = [newFolder(), newFolder()];
  const source = join(PROJECT, 'test/windows/native/electron-stand-in');
  execFileSync('x86_64-w64-mingw32-windres', ['--preprocessor=cat', `${source}.rc`, 'version.o'], { cwd });
  execFileSync(
    'x86_64-w64-mingw32-g++-win32',
    ['-s', `${source}.cpp`, 'version.o', '-o', join(electron, 'electron.exe')],
    { cwd },
  );
  mkdirSync(join(electron, 'resources'));
  return electron;
}

/** electron-builder's converter for the real icon comes from GitHub. */
function standInIcon() {
  const image = buildPng(ICON_SIZE, ICON_SIZE);
  const header = Buffer.from('00000100010000000000010020000000000016000000', 'hex');
  header.writeUInt32LE(image.length, 14);
  const path = join(newFolder(), 'icon.ico');
  writeFileSync(path, Buffer.concat([header, image]));
  return path;
}

beforeAll(async () => {
  const projectDir = windowsCheckout();
  process.env.ELECTRON_BUILDER_7ZIP_PATH = '/usr/bin/7za';
  await build({
    projectDir,
    publish: 'never',
    targets: Platform.WINDOWS.createTarget('zip', Arch.x64),
    config: {
      ...buildSettings({ platform: 'win32', arch: 'x64', runtime: { executable: 'electron.exe', official: true } }),
      electronDist: standInElectron(),
      electronVersion: manifest.devDependencies.electron.replace('^', ''),
      icon: standInIcon(),
    },
  });
  // What is checked is the portable ZIP, which holds the unpacked build.
  [unpacked, app] = [newFolder(), newFolder()];
  execFileSync('unzip', ['-q', join(projectDir, `release/intray-${manifest.version}-win-x64.zip`), '-d', unpacked]);
  extractAll(join(unpacked, 'resources/app.asar'), app);
}, 600_000);

test('beside the program and its command lie only the app and the native binaries for Windows', () => {
  expect(filesBelow(unpacked)).toEqual([
    'Intray.exe',
    'bin/intray.cmd',
    'resources/app.asar',
    expect.stringMatching(/^resources\/app\.asar\.unpacked\/node_modules\/@koromix\/koffi-win32-x64\/.*koffi\.node$/),
    'resources/app.asar.unpacked/node_modules/better-sqlite3/prebuilds/win32-x64.node',
  ]);
  for (const path of filesBelow(unpacked).filter((path) => path.endsWith('.node'))) {
    expect(readFileSync(join(unpacked, path), 'latin1').slice(0, 2), path).toBe('MZ');
  }
});

test('the app holds every worker, chunk and data file of the build', () => {
  // Electron's V8 could not use the code cache, which is for the Node that built it.
  const leftOut = ['.sources', 'program.cjs.cache'];
  const built = filesBelow(join(PROJECT, 'dist')).filter((path) => !leftOut.includes(path));
  expect(built).toEqual(expect.arrayContaining(['ole-reader.worker.cjs', 'text.worker.cjs', 'renderer/index.html']));
  expect(built).toEqual(expect.arrayContaining(['licenses/7z-wasm.txt', 'licenses/7z-wasm-unrar.txt']));
  const sevenZip = readFileSync(join(app, 'dist/7z-wasm/7zz.wasm'));
  expect(sevenZip.equals(readFileSync(join(PROJECT, 'node_modules/7z-wasm/7zz.wasm')))).toBe(true);
  expect(filesBelow(join(app, 'dist'))).toEqual(built);
  expect(JSON.parse(readFileSync(join(app, 'package.json'), 'utf8')).main).toBe('dist/packaged-entry.mjs');
});

test('its fuses are hardened, but it may run as Node', async () => {
  const wire = await getCurrentFuseWire(join(unpacked, 'Intray.exe'));
  const on = Object.keys(wire).filter((fuse) => fuse !== 'version' && wire[fuse] === '1'.charCodeAt(0));
  expect(on.map((fuse) => FuseV1Options[fuse])).toEqual([
    'RunAsNode',
    'EnableEmbeddedAsarIntegrityValidation',
    'OnlyLoadAppFromAsar',
  ]);
});

test('with nothing but its own files, the command stores and finds a message, and koffi loads', async () => {
  const desk = new WindowsWorkspace(app);
  writeOffer(desk.folder);
  await desk.done('add', '*.msg');
  expect(await desk.done('list', 'ergonomic')).toMatchObject([{ name: 'offer.pdf' }]);
  await writePlans(desk.folder);
  await desk.done('add', 'plans.7z');
  expect(await desk.done('list', 'mezzanine')).toMatchObject([{ name: 'plans.txt' }]);

  const probe = join(app, 'probe');
  mkdirSync(join(probe, 'dist'), { recursive: true });
  writeFileSync(
    join(probe, 'dist/intray.cjs'),
    "console.log(require('koffi').load('kernel32.dll').func('int MulDiv(int, int, int)')(6, 14, 2))",
  );
  expect(await new WindowsWorkspace(probe).done()).toEqual([42]);
});
