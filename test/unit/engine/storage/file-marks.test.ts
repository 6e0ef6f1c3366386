import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { markAsFromInternet, quarantine } from '../../../../electron/engine/storage/file-marks.ts';
import { openLibrary } from '../../../support/open-library.ts';
import { Workspace } from '../../../support/workspace.ts';

const QUARANTINE = /^0081;[0-9a-f]{8};Intray;$/;

test('the Mark of the Web names the internet zone', () => {
  const path = new Workspace().write('offer.docx', 'offer');
  markAsFromInternet(path);
  expect(readFileSync(`${path}:Zone.Identifier`, 'utf8')).toBe('[ZoneTransfer]\r\nZoneId=3\r\n');
});

test.skipIf(process.platform === 'win32')('xattr is given every file, in commands of a bounded length', async () => {
  const workspace = new Workspace();
  const xattr = workspace.write('xattr', `#!/bin/sh\nprintf '%s|' "$@" >> "$0.calls"\necho >> "$0.calls"\n`);
  chmodSync(xattr, 0o755);
  const files = Array.from({ length: 201 }, (_, index) => workspace.path(`offer $(${index}).docx`));
  await quarantine(files, xattr);

  const calls = readFileSync(`${xattr}.calls`, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split('|').slice(0, -1));
  const start = ['-w', 'com.apple.quarantine', expect.stringMatching(QUARANTINE)];
  expect(calls).toEqual([
    [...start, ...files.slice(0, 200)],
    [...start, files[200]],
  ]);
});

test.runIf(process.platform === 'darwin')('a stored file is quarantined', async () => {
  const { library, store } = openLibrary();
  const [item] = await store('setup.command', 'echo');
  const mark = execFileSync('/usr/bin/xattr', ['-p', 'com.apple.quarantine', library.fileOf(item)], {
    encoding: 'utf8',
  });
  expect(mark.trim()).toMatch(QUARANTINE);
});
