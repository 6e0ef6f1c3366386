import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { expect, test } from 'vitest';
import { buildEml } from '../../../support/eml-fixture.ts';
import { openEngine } from '../../../support/open-engine.ts';
import { openLibrary } from '../../../support/open-library.ts';

const mail = (subject) => buildEml({ subject, attachments: [{ name: 'logo.txt', bytes: subject }] });

test('copies of one name are counted on, past the names that the folder has', async () => {
  const { workspace, store } = openLibrary();
  const ids = [];
  for (const subject of ['A', 'B', 'C']) ids.push((await store('a.eml', mail(subject)))[1].id);
  const folder = dirname(workspace.write('out/logo (2).txt', 'Mine'));

  const paths = await openEngine(workspace).run('save-copies', { ids, folder });
  expect(paths.map((path) => `${basename(path)} ${readFileSync(path)}`)).toEqual([
    'logo.txt A',
    'logo (3).txt B',
    'logo (4).txt C',
  ]);
});

test('the history has a saved message once, and not again for its saved attachment', async () => {
  const { library, workspace, store } = openLibrary();
  const [[message, part], [, other]] = [await store('a.eml', mail('A')), await store('b.eml', mail('B'))];
  const folder = dirname(workspace.write('out/note.txt', ''));

  await openEngine(workspace).run('save-copies', { ids: [part.id, message.id, other.id], folder });
  const exported = library.catalogue.sql("SELECT id FROM changes WHERE action = 'exported'").pluck().all();
  expect(exported).toEqual([message.id, other.id]);
});
