import { renameSync, rmSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { ENTRIES_IN_MEMORY } from '../../../../electron/engine/catalogue/sqlite/large-map.ts';
import { Rescanner } from '../../../../electron/engine/maintenance/rescan/rescan.ts';
import { writeEntry } from '../../../support/catalogue-entries.ts';
import { openLibrary } from '../../../support/open-library.ts';

const MESSAGES = ENTRIES_IN_MEMORY / 2 + 500;

test('a folder with more files than a rescan keeps in memory is followed whole', { timeout: 300_000 }, async () => {
  const { library } = openLibrary();
  const families = library.write(({ writer }) => {
    const add = (path, fields) =>
      writeEntry(library, writer, { name: posix.basename(path), path, bytes: Buffer.from(path), ...fields });
    return Array.from({ length: MESSAGES }, (_, number) => {
      const folder = `Clients/${number % 20}/2026-03-02 Offer ${number}`;
      const message = add(`${folder}/Offer.msg`, { message: { subject: 'Offer' } });
      return { message, part: add(`${folder}/terms.txt`, { parentId: message.id }) };
    });
  });
  const { message: last, part: deleted } = families.at(-1);
  rmSync(library.absolute(deleted.path));
  renameSync(library.absolute('Clients'), library.absolute('Customers'));

  const folderMoves = [];
  const rescan = () => new Rescanner(library).run({ onFoldersMoved: (moves) => folderMoves.push(...moves) });
  expect(await rescan()).toMatchObject({ moved: 2 * MESSAGES - 1, missing: 1, found: 0, unchanged: 0 });
  expect(folderMoves).toEqual([['Clients', 'Customers']]);
  const items = families.flatMap(({ message, part }) => [message, part]);
  const renamed = ({ path }) => path.replace('Clients', 'Customers');
  expect(items.map(({ id }) => library.items.get(id).path)).toEqual(items.map(renamed));
  expect(library.catalogue.folders.placeOf(last.id).ownFolder).toBe(posix.dirname(renamed(last)));
  const noted = library.catalogue.sql("SELECT id FROM changes WHERE action = 'moved'").pluck().all();
  expect(noted).toEqual([...families.map(({ message }) => message.id), deleted.id]);
  expect(await rescan()).toMatchObject({ moved: 0, missing: 1, unchanged: 2 * MESSAGES - 1 });
});
