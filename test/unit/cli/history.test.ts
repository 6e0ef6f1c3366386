import { hostname, userInfo } from 'node:os';
import { expect, test } from 'vitest';
import { ROWS_A_TURN } from '../../../electron/engine/catalogue/history.ts';
import { ivFirstBlob, KEY } from '../../support/blob-fixture.ts';
import { buildEml } from '../../support/eml-fixture.ts';
import { openLibrary } from '../../support/open-library.ts';
import { RELEASES } from '../../support/released.ts';
import { Workspace } from '../../support/workspace.ts';

const MAIL = buildEml({ attachments: ['a.txt', 'b.txt'].map((name) => ({ name, bytes: name })) });

function office(workspace = new Workspace()) {
  const actions = async (...id) => (await workspace.json('history', ...id)).lines.map(({ action }) => action);
  const exportAll = (...flags) => workspace.json('export', `${crypto.randomUUID()}.zip`, '--format', 'zip', ...flags);
  return { workspace, actions, exportAll };
}

test('an item’s life is told by id, for its attachments too, and outlasts its erasure', async () => {
  const { workspace, actions, exportAll } = office();
  await workspace.json('add', workspace.write('other.txt', 'other'));
  await exportAll();
  await workspace.json('add', workspace.write('offer.eml', MAIL));
  const [other, { id }, attachment, removedAlone] = await workspace.items();
  await workspace.json('remove', removedAlone.id);
  await workspace.json('move', id, '--to', 'Clients');
  await workspace.json('rename', id, 'Quote');
  await workspace.json('tag', id, '--add', 'urgent');
  await workspace.json('note', id, 'Call back');
  await exportAll('--id', id);
  await exportAll();
  await workspace.json('remove', id);
  await exportAll();
  await workspace.json('empty-trash');
  await exportAll();

  const life = ['added', 'moved', 'renamed', 'tagged', 'noted', 'exported', 'exported', 'removed', 'erased'];
  const actor = `${userInfo().username}@${hostname()}`;
  const at = expect.stringMatching(/^\d{4}-.*Z$/);
  expect((await workspace.json('history', id)).lines).toEqual(life.map((action) => ({ at, actor, action, id })));
  expect(await actions(attachment.id)).toEqual(life);
  expect(await actions(removedAlone.id)).toEqual(['added', 'removed', 'erased']);
  expect(await actions(other.id)).toEqual(['added', ...Array(4).fill('exported')]);

  const { stdout } = await workspace.run(['history']);
  expect(stdout.match(/ exported {2}library /g)).toHaveLength(4);
  expect(stdout).not.toMatch(/offer|Clients|Quote|urgent|Call|indexed/i);
  expect(await workspace.run(['history', 'absent'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('absent'),
  });
});

test('a plaintext’s history begins when its blob is unlocked, and a failed export leaves none', async () => {
  const { workspace, actions, exportAll } = office();
  const [{ id }] = (await workspace.json('add', workspace.write('offer.eml.enc', ivFirstBlob(MAIL)))).lines;
  await exportAll();
  await workspace.json('unlock', id, '--key-file', workspace.write('key', KEY));
  expect((await workspace.json('export', 'key', '--format', 'zip')).status).toBe(1);
  expect(await actions(id)).toEqual(['added', 'exported', 'unlocked']);
  expect(await actions((await workspace.items())[1].id)).toEqual(['added', 'unlocked']);
});

test('an item of the release has a history from now on', async () => {
  const { workspace, actions, exportAll } = office(RELEASES[0].unpack());
  const [{ id }] = await workspace.items();
  expect(await workspace.json('history', id)).toMatchObject({ status: 0, lines: [] });
  await exportAll();
  expect(await actions(id)).toEqual(['exported']);
});

test('no change is lost or doubled where the reading pauses for other queries', async () => {
  const { workspace, actions } = office();
  await workspace.json('add', workspace.write('note.txt', 'note'));
  const [{ id }] = await workspace.items();
  const { library } = openLibrary(workspace);
  library.write(({ writer }) => {
    library.catalogue.sql("UPDATE sqlite_sequence SET seq = ? WHERE name = 'changes'").run(ROWS_A_TURN - 2);
    for (const action of ['tagged', 'noted', 'renamed']) writer.note(action, id);
  });
  expect(await actions(id)).toEqual(['added', 'tagged', 'noted', 'renamed']);
});
