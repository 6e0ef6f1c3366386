import { createHash, randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openSqlite } from '../../../../../electron/engine/catalogue/sqlite/open.ts';
import { CATALOGUE_FILE } from '../../../../../electron/engine/layout.ts';
import { CONTACT, TASK } from '../../../../support/card-fixtures.ts';
import { EVERYTHING, openEngine } from '../../../../support/open-engine.ts';
import { RELEASES } from '../../../../support/released.ts';

/** Adds an Outlook item to a library that is not migrated yet, with the rows that the first release gave it. */
function storeAsReleased(library, name, bytes, headers) {
  const path = `2026/${name}`;
  writeFileSync(join(library, path), bytes);
  const database = openSqlite(join(library, CATALOGUE_FILE), {});
  const { number, ...other } = database.prepare("SELECT * FROM items WHERE name = 'o-signed.msg'").get();
  const sha256 = createHash('sha256').update(bytes).digest('hex');
  const row = { ...other, id: randomUUID(), name, path, path_key: path.toUpperCase(), size: bytes.length, sha256 };
  const columns = Object.keys(row);
  const added = database
    .prepare(`INSERT INTO items (${columns}) VALUES (${columns.map((name) => `@${name}`)})`)
    .run(row);
  database.prepare("INSERT INTO search_entries VALUES (?, '', '', '', ?)").run(added.lastInsertRowid, headers);
  database.close();
  return row.id;
}

test("a release's items show as cards with the right days, and without their plumbing", async () => {
  const workspace = RELEASES[0].unpack();
  const task = storeAsReleased(workspace.library, 'task.msg', TASK, 'Type: Task · Due: 2027-03-10T00:00:00.000Z');
  const contact = storeAsReleased(workspace.library, 'contact.msg', CONTACT, 'From: Desk · Type: Contact');
  const { run, item, idOf } = openEngine(workspace);

  const dayOf = async (id) => (await run('preview-message', id)).cards[0].fields.find(({ day }) => day).day;
  expect([(await item(task)).card, await dayOf(task)]).toEqual(['task', '2027-03-10']);
  expect([(await item(contact)).card, await dayOf(contact)]).toEqual(['contact', '2000-01-01']);

  const signed = await idOf('o-signed.msg');
  expect((await run('preview-message', signed)).isSigned).toBe(true);
  expect((await run('details', signed)).children.map(({ name }) => name)).toEqual(['a.pdf']);
  expect((await run('search', EVERYTHING)).hits.find((hit) => hit.item.id === signed).attachmentCount).toBe(1);
});
