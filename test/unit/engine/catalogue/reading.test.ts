import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { textProperty } from '../../../../electron/engine/formats/mapi/item.ts';
import { CATALOGUE_FILE } from '../../../../electron/engine/layout.ts';
import { buildCalendar, buildReply, INVITATION, SIGNED, TASK, WINMAIL } from '../../../support/card-fixtures.ts';
import { buildEml } from '../../../support/eml-fixture.ts';
import { binaryProperty, buildMsg } from '../../../support/msg-fixture.ts';
import { EVERYTHING, openEngine } from '../../../support/open-engine.ts';
import { buildTnef } from '../../../support/tnef-fixture.ts';

const INDEX = Buffer.alloc(22, 7);
const outlookReply = (number, properties) =>
  buildMsg({ subject: `Lease ${number}`, date: new Date(Date.UTC(2026, 2, number)), properties });

const INPUTS = {
  'plans.eml': WINMAIL,
  'signed.eml': SIGNED,
  'invitation.eml': INVITATION,
  'task.msg': TASK,
  'todo.ics': buildCalendar(['SUMMARY:Call'], { entry: 'VTODO' }),
  // The second message is missing, and the rest arrive out of order.
  '4.msg': outlookReply(4, [textProperty(0x1042, '<3@example.com>')]),
  '1.eml': buildReply(1, [`Thread-Index: ${INDEX.toString('base64')}`]),
  '3.eml': buildReply(3, ['In-Reply-To: <2@example.com>', 'References: <1@example.com>\r\n <2@example.com>']),
  '5.msg': outlookReply(5, [binaryProperty(0x0071, Buffer.concat([INDEX, Buffer.alloc(5, 1)]))]),
  '6.msg': outlookReply(6, [textProperty(0x007d, 'Received: by example.com\r\nIn-Reply-To: <2@example.com>\r\n')]),
  '7.eml': buildReply(7),
};
const LEASE = ['Lease 1', 'Lease 3', 'Lease 4', 'Lease 5', 'Lease 6'];

async function filled() {
  const engine = openEngine();
  await engine.addPaths(Object.entries(INPUTS).map(([name, bytes]) => engine.workspace.write(`in/${name}`, bytes)));
  return engine;
}

async function conversation({ run }, id) {
  return (await run('conversation', id)).messages.map(({ item }) => item.subject);
}

async function expectAsRead(engine) {
  const { run, idOf, titles } = engine;
  const { hits } = await run('search', EVERYTHING);
  const listed = hits.filter(({ item }) => !/^\d/.test(item.name));
  expect(listed.map(({ item, attachmentCount }) => [item.name, item.card, attachmentCount]).sort()).toEqual([
    ['invitation.eml', 'invitation', 1],
    ['plans.eml', undefined, 2],
    ['signed.eml', undefined, 1],
    ['task.msg', 'task', 0],
    ['todo.ics', 'task', 0],
  ]);
  const plans = await run('details', await idOf('plans.eml'));
  expect(plans.children.map(({ name }) => name)).toEqual(['floor.txt', 'roof.txt', 'logo.png']);
  expect((await run('details', await idOf('roof.txt'))).parent.name).toBe('plans.eml');
  expect((await run('preview-message', await idOf('signed.eml'))).isSigned).toBe(true);
  expect((await run('preview-message', await idOf('invitation.eml'))).cards).toMatchObject([
    { title: 'Budget review' },
  ]);
  expect(await titles({ view: 'attachments' })).toEqual([
    'agenda.txt',
    'floor.txt',
    'order.txt',
    'roof.txt',
    'todo.ics',
  ]);
  expect(await titles({ view: 'messages', text: 'has:attachment' })).toEqual([
    'Invitation: Budget review',
    'Plans',
    'Signed order',
  ]);
  for (const name of ['1.eml', '5.msg', '6.msg']) expect(await conversation(engine, await idOf(name))).toEqual(LEASE);
  expect(await conversation(engine, await idOf('7.eml'))).toEqual([]);
}

test('cards, plumbing and conversations are the same when added, imported and rebuilt', async () => {
  const source = await filled();
  await expectAsRead(source);

  const destination = join(source.workspace.library, '..', 'backup');
  await source.run('export', { destination, format: 'folder' });
  const imported = openEngine();
  await imported.run('import', { source: destination });
  await expectAsRead(imported);

  await imported.close();
  rmSync(join(imported.workspace.library, CATALOGUE_FILE));
  const rebuilt = openEngine(imported.workspace);
  await rebuilt.run('rebuild');
  await expectAsRead(rebuilt);
});

test('a conversation shows one copy of a message, and nothing from the trash', async () => {
  const engine = await filled();
  const { run, add, idOf } = engine;
  await add('forward.eml', buildEml({ attachments: [{ name: 'copy.eml', bytes: INPUTS['3.eml'] }] }));
  await run('remove', [await idOf('5.msg')]);
  const { messages } = await run('conversation', await idOf('1.eml'));
  expect(messages.map(({ item }) => item.name)).toEqual(['1.eml', '3.eml', '4.msg', '6.msg']);
});

test('messages that only share an id are no conversation', async () => {
  const engine = openEngine();
  await engine.add('a.eml', buildEml({ subject: 'Scan 1', messageId: '<scanner@example.com>' }));
  const id = await engine.add('b.eml', buildEml({ subject: 'Scan 2', messageId: '<scanner@example.com>' }));
  expect(await conversation(engine, id)).toEqual([]);
});

test("what a person attached stays an attachment, and a winmail.dat's other words and its damage stay in sight", async () => {
  const { run, add } = openEngine();
  const attachments = [
    { name: 'contract.pdf.p7s', mediaType: 'application/pkcs7-signature', bytes: Buffer.of(0x30, 0x80) },
    { name: 'holidays.ics', bytes: buildCalendar(['SUMMARY:May Day'], { method: 'PUBLISH' }) },
    { name: 'winmail.dat', bytes: buildTnef({ text: 'The figures are late.' }) },
    { name: 'cut.dat', bytes: buildTnef({ text: 'Cut short' }).subarray(0, -20) },
  ];
  const id = await add('help.eml', buildEml({ text: 'Can you open this?', attachments }));
  expect((await run('details', id)).children.map(({ name }) => name)).toEqual([
    'contract.pdf.p7s',
    'holidays.ics',
    'cut.dat',
  ]);
  expect(await run('preview-message', id)).toMatchObject({
    isSigned: false,
    cards: [],
    message: { text: 'Can you open this?\n\nThe figures are late.' },
  });
});

test('saving attachments leaves the plumbing out', async () => {
  const { workspace } = await filled();
  const { lines } = await workspace.json('save', 'out', '--query', 'type:message');
  expect(lines.map(({ path }) => path.split(/[/\\]/).at(-1)).sort()).toEqual([
    'agenda.txt',
    'floor.txt',
    'order.txt',
    'roof.txt',
  ]);
});
