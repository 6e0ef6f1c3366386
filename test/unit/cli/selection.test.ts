import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Engine } from '../../../electron/engine/operations/engine.ts';
import { ivFirstBlob, KEY } from '../../support/blob-fixture.ts';
import { buildEml, buildMbox } from '../../support/eml-fixture.ts';
import { Workspace } from '../../support/workspace.ts';

const mail = (subject, date) => buildEml({ subject, date, attachments: [{ name: `${subject}.txt`, bytes: subject }] });

/** Two mailboxes of mostly old mail, one of them encrypted, which are both dated by when they were added. */
async function withMailboxes() {
  const workspace = new Workspace();
  workspace.write('in/old.mbox', buildMbox([mail('Old', '2014-05-01'), mail('New', '2020-02-01')]));
  workspace.write('in/sealed.mbox.enc', ivFirstBlob(buildMbox([mail('Sealed', '2014-06-01')])));
  await workspace.json('add', 'in', '--key-file', workspace.write('key', KEY));
  return workspace;
}

const namesIn = (folder) =>
  JSON.parse(readFileSync(`${folder}/manifest.json`, 'utf8'))
    .items.map(({ name }) => name)
    .sort();

test('a search exports a mailbox only when it asks for one', async () => {
  const workspace = await withMailboxes();
  await workspace.json('export', 'recent', '--format', 'folder', '--query', 'after:2020-01-01');
  expect(namesIn(workspace.path('recent'))).toEqual(['New.eml', 'New.txt']);

  await workspace.json('export', 'asked', '--format', 'folder', '--query', 'old type:mailbox');
  expect(namesIn(workspace.path('asked'))).toEqual(['New.eml', 'New.txt', 'Old.eml', 'Old.txt', 'old.mbox']);
});

test('so does a list in the window', async () => {
  const workspace = await withMailboxes();
  const engine = new Engine(workspace.library);
  const search = { text: '', after: '2020-01-01', view: 'all', sort: 'name', descending: false, offset: 0, limit: 1e9 };
  await engine.run('export', { destination: workspace.path('list'), format: 'folder', search });
  await engine.close();
  expect(namesIn(workspace.path('list'))).toEqual(['New.eml', 'New.txt']);
});
