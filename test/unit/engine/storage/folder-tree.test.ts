import { mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { listFilingFolders } from '../../../../electron/engine/storage/folder-tree.ts';
import { openLibrary } from '../../../support/open-library.ts';

function libraryWith(...folders: string[]) {
  const { library } = openLibrary();
  for (const folder of folders) mkdirSync(library.absolute(folder));
  return library;
}

test('other work goes on while the folders are listed, and a later listing answers the earlier one too', async () => {
  const library = libraryWith('Clients', 'Suppliers');
  const { signal } = new AbortController();
  const earlier = listFilingFolders(library, signal);
  mkdirSync(library.absolute('Accounts'));
  const later = listFilingFolders(library, signal);
  expect(await later).toEqual(['Accounts', 'Clients', 'Suppliers']);
  expect(await earlier).toBe(await later);
});

test('a listing stops when it is cancelled, and the next is whole', async () => {
  const library = libraryWith('Clients', 'Suppliers');
  const controller = new AbortController();
  const listing = listFilingFolders(library, controller.signal);
  controller.abort();
  await expect(listing).rejects.toMatchObject({ name: 'AbortError' });
  expect(await listFilingFolders(library, new AbortController().signal)).toEqual(['Clients', 'Suppliers']);
});
