import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { getConfig } from 'app-builder-lib/out/util/config/config.js';
import { expect, onTestFinished, test } from 'vitest';
import { buildSettings } from '../../../electron/tooling/packaging/settings.ts';
import { PROJECT } from '../../../electron/tooling/programs.ts';
import { execute } from '../../support/installed.ts';

const runtime = { executable: 'electron', official: true };
const hasOfficialElectron = existsSync(join(PROJECT, 'node_modules/electron/path.txt'));

test.skipIf(hasOfficialElectron)('a release refuses the fallback Electron', async () => {
  const emptyMirror = createServer((_, response) => response.writeHead(404).end()).listen(0, '127.0.0.1');
  const cache = mkdtempSync(join(tmpdir(), 'intray-release-'));
  onTestFinished(() => {
    emptyMirror.close();
    rmSync(cache, { recursive: true });
  });
  await once(emptyMirror, 'listening');
  const ELECTRON_MIRROR = `http://127.0.0.1:${(emptyMirror.address() as AddressInfo).port}/`;
  const env = { ...process.env, ELECTRON_MIRROR, electron_config_cache: cache, INTRAY_CACHE: cache };

  await expect(execute('npm', ['run', 'release'], { cwd: PROJECT, env })).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringContaining('A release is never built on the fallback Electron'),
  });
});

test('only the Windows build may run as Node', () => {
  const runsAsNode = (platform: NodeJS.Platform) =>
    buildSettings({ platform, arch: 'x64', runtime }).electronFuses?.runAsNode;
  expect([runsAsNode('win32'), runsAsNode('darwin'), runsAsNode('linux')]).toEqual([true, undefined, undefined]);
});

test('every system offers Open with for mail, and Windows leaves the default program alone', async () => {
  const { mac, linux, win, nsis, fileAssociations } = await getConfig(PROJECT, null, null);
  for (const system of [mac, linux]) expect(system?.fileAssociations).toMatchObject([{ ext: 'msg' }, { ext: 'eml' }]);

  expect(fileAssociations ?? win?.fileAssociations).toBeUndefined();
  const script = readFileSync(join(PROJECT, String(nsis?.include)), 'utf8');
  const extensionKeys = script.match(/(?<=WriteRegStr SHELL_CONTEXT "Software\\Classes\\)\.[^"]+/g);
  expect(extensionKeys).toEqual(['.msg\\OpenWithProgids', '.eml\\OpenWithProgids']);
});
