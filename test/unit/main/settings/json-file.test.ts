import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openSettings } from '../../../../electron/main/settings/settings.ts';
import { Workspace } from '../../../support/workspace.ts';

const TEXT = '{"libraryRoot": "D:/Büro", "later": 1}\r\n';

function settingsOf(bytes) {
  const workspace = new Workspace();
  const path = workspace.write('settings.json', bytes);
  const texts = () => readdirSync(workspace.folder).map((name) => readFileSync(workspace.path(name), 'utf8'));
  return { settings: openSettings(workspace.folder), path, texts };
}

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['UTF-16 without a mark', Buffer.from(TEXT, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
])('a file saved as %s is read, and keeps the entries that are not known', (_, bytes) => {
  const { settings, texts } = settingsOf(bytes);
  expect([settings.value.libraryRoot, settings.problem]).toEqual(['D:/Büro', undefined]);
  settings.update({ useChromiumDrops: true });
  expect(texts().map((text) => JSON.parse(text))).toEqual([
    { libraryRoot: 'D:/Büro', later: 1, useChromiumDrops: true },
  ]);
});

test.each([
  ['{"libraryRoot": "D:/Mail",}', 'is not valid JSON', undefined],
  ['["D:/Mail"]', 'is not valid JSON', undefined],
  ['{"libraryRoot": "D:/Mail", "watchedFolders": "D:/Scans"}', 'has a wrong value for watchedFolders', 'D:/Mail'],
])('%s is named as faulty, and outlasts a change', (text, cause, libraryRoot) => {
  const { settings, path, texts } = settingsOf(text);
  expect([settings.problem, settings.value.libraryRoot]).toEqual([
    expect.stringContaining(`${path} ${cause}`),
    libraryRoot,
  ]);
  settings.update({ useChromiumDrops: true });
  expect(texts()).toEqual([expect.stringContaining('useChromiumDrops'), text]);
});
