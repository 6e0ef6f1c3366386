import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { spoil } from '../../support/archives.ts';
import { noise } from '../../support/blob-fixture.ts';
import { Workspace } from '../../support/workspace.ts';

test('cat --output writes a new, writable file, whole or not at all', async () => {
  const workspace = new Workspace();
  const bytes = noise(2 ** 21 + 1);
  await workspace.json('add', workspace.write('scan.bin', bytes));
  const [{ id, path, size, sha256 }] = await workspace.items();
  const cat = (output) => workspace.json('cat', id, '--output', output);
  const failure = (code) => ({ status: 1, lines: [{ id, outcome: 'failed', error: { code } }] });

  expect((await cat('copy.bin')).lines).toEqual([{ id, outcome: 'written', output: 'copy.bin', size, sha256 }]);
  expect(readFileSync(workspace.path('copy.bin')).equals(bytes)).toBe(true);
  expect(statSync(workspace.path('copy.bin')).mode & 0o200).toBeTruthy();

  expect(await cat(workspace.write('taken.bin', 'theirs'))).toMatchObject(failure('exists'));
  expect(readFileSync(workspace.path('taken.bin'), 'utf8')).toBe('theirs');
  expect(await cat('absent/copy.bin')).toMatchObject(failure('write-failed'));
  spoil(join(workspace.library, path));
  expect(await cat('spoiled.bin')).toMatchObject(failure('damaged'));
  expect(readdirSync(workspace.folder).sort()).toEqual(['copy.bin', 'library', 'scan.bin', 'taken.bin']);
});
