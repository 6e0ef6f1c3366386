import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { PROJECT } from '../../../electron/tooling/programs.ts';

function isRefused(file: string, module: string, name = 'something') {
  const project = mkdtempSync(join(tmpdir(), 'intray-lint-'));
  onTestFinished(() => rmSync(project, { recursive: true }));
  const settings = JSON.parse(readFileSync(join(PROJECT, 'biome.json'), 'utf8'));
  writeFileSync(join(project, 'biome.json'), JSON.stringify({ ...settings, vcs: undefined }));
  mkdirSync(dirname(join(project, file)), { recursive: true });
  writeFileSync(join(project, file), `import { ${name} } from '${module}';\n\n${name}();\n`);

  const biome = join(PROJECT, 'node_modules/@biomejs/biome/bin/biome');
  const { status, stderr } = spawnSync(process.execPath, [biome, 'lint', file], { cwd: project, encoding: 'utf8' });
  expect(/noRestrictedImports|useNodejsImportProtocol/.test(stderr), stderr).toBe(status !== 0);
  return status !== 0;
}

test.each([
  ['electron/contract/a.ts', '../engine/limits.ts'],
  ['electron/contract/a.ts', 'node:fs/promises'],
  ['electron/engine/a.ts', './storage/library.ts'],
  ['electron/engine/storage/a.ts', 'electron'],
  ['electron/engine/storage/a.ts', 'better-sqlite3'],
  ['electron/engine/storage/a.ts', '../../main/main.ts'],
  ['electron/engine/catalogue/search/a.ts', '../../storage/library.ts'],
  ['electron/engine/ingest/a.ts', '../webhooks/deliver.ts'],
  ['electron/engine/archives/a.ts', '../operations/engine.ts'],
  ['electron/engine/formats/msg/a.ts', 'electron/main'],
  ['electron/engine/formats/msg/a.ts', 'fs'],
  ['electron/engine/formats/msg/a.ts', 'node:fs/promises'],
  ['electron/engine/formats/msg/a.ts', 'better-sqlite3'],
  ['electron/engine/formats/msg/a.ts', '../../catalogue/catalogue.ts'],
  ['electron/ole/a.ts', 'electron'],
  ['electron/cli/commands/a.ts', 'electron'],
  ['electron/cli/commands/a.ts', '../../engine/storage/library.ts'],
  ['electron/engine-process/a.ts', '../engine/storage/library.ts'],
  ['electron/main/a.ts', '../engine/operations/engine.ts'],
  ['electron/main/requests/router.ts', '../../engine/storage/library.ts'],
  ['electron/preload/a.ts', '../main/main.ts'],
  ['renderer/list/a.tsx', '../../electron/engine/limits.ts'],
  ['renderer/a.tsx', 'electron'],
])('%s may not import %s', (file, module) => {
  expect(isRefused(file, module)).toBe(true);
});

test.each([
  ['electron/contract/a.ts', './item.ts'],
  ['electron/engine/formats/msg/a.ts', '../../bytes/content.ts'],
  ['electron/engine/ingest/a.ts', '../storage/library.ts'],
  ['electron/cli/a.ts', '../engine/operations/engine.ts'],
  ['electron/main/a.ts', '../engine/dist-path.ts'],
  ['electron/main/window/a.ts', '../../engine/bytes/content.ts'],
  ['electron/engine-process/a.ts', '../engine/operations/engine.ts'],
  ['electron/preload/a.ts', '../contract/ipc.ts'],
  ['renderer/list/a.tsx', '../../electron/contract/item.ts'],
])('%s may import %s', (file, module) => {
  expect(isRefused(file, module)).toBe(false);
});

test('only the router touches ipcMain', () => {
  expect(isRefused('electron/main/requests/router.ts', 'electron', 'ipcMain')).toBe(false);
  expect(isRefused('electron/main/a.ts', 'electron', 'ipcMain')).toBe(true);
  expect(isRefused('electron/main/a.ts', 'electron', 'dialog')).toBe(false);
});
