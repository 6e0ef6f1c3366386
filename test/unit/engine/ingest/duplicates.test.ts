import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildEml } from '../../../support/eml-fixture.ts';
import { buildMsg } from '../../../support/msg-fixture.ts';
import { openLibrary } from '../../../support/open-library.ts';

const attachment = { name: 'offer.txt', bytes: 'the offer' };
const spec = {
  messageId: '<shared@example.com>',
  from: 'sales@example.com',
  to: 'accounts@example.com',
  date: '2026-03-02T09:00:00Z',
  subject: 'Offer',
  text: 'See attached.',
  attachments: [attachment, { name: 'Earlier', message: { subject: 'Earlier' } }],
};

test('the same bytes under another name are a duplicate of the first, within a batch and after it', async () => {
  const { add } = openLibrary();
  const [first, second] = await add([
    ['a.txt', 'same'],
    ['b.txt', 'same'],
  ]);
  const [third] = await add([['c.txt', 'same']]);
  expect([first, second, third]).toEqual([
    { source: 'a.txt', outcome: 'stored', id: first.id },
    { source: 'b.txt', outcome: 'duplicate', id: first.id },
    { source: 'c.txt', outcome: 'duplicate', id: first.id },
  ]);
});

test('one message serialised twice is a duplicate', async () => {
  const { add, workspace } = openLibrary();
  const dragged = buildMsg(spec);
  const draggedAgain = Buffer.concat([dragged, Buffer.alloc(512)]);
  const [first, second] = await add([
    ['a.msg', dragged],
    ['b.msg', draggedAgain],
  ]);
  expect(second).toMatchObject({ outcome: 'duplicate', id: first.id });
  expect(workspace.visibleFiles()).toHaveLength(3);
});

test.each([
  { from: 'other@example.com' },
  { to: 'other@example.com' },
  { cc: 'other@example.com' },
  { date: '2026-03-02T09:00:05Z' },
  { subject: 'Offer, corrected' },
  { text: 'See attached, corrected.' },
  { attachments: [attachment] },
  { attachments: [{ ...attachment, bytes: 'another offer' }, spec.attachments[1]] },
  { attachments: [attachment, { name: 'Earlier', message: { subject: 'Earlier', text: 'Changed inside.' } }] },
])('a shared Message-ID is no duplicate when there is a difference in %j', async (difference) => {
  const results = await openLibrary().add([
    ['a.msg', buildMsg(spec)],
    ['b.msg', buildMsg({ ...spec, ...difference })],
  ]);
  expect(results.map(({ outcome }) => outcome)).toEqual(['stored', 'stored']);
});

test('equal attachments in different places are each stored', async () => {
  const { add, workspace } = openLibrary();
  const mail = (subject) => [`${subject}.eml`, buildEml({ subject, attachments: [attachment, attachment] })];
  await add([mail('One'), mail('Two'), [attachment.name, attachment.bytes]]);
  expect(workspace.visibleFiles().filter((path) => path.endsWith('.txt'))).toHaveLength(5);
});

test('an item whose file was deleted does not turn a new copy away', async () => {
  const { store, library, workspace } = openLibrary();
  const [lost] = await store('scan.txt', 'scan');
  rmSync(library.fileOf(lost));
  const [again] = await store('scan.txt', 'scan');
  expect(workspace.read(again).toString()).toBe('scan');
});

test('an empty file is a duplicate only of one with its name', async () => {
  const { add } = openLibrary();
  const batch = await add(['a.txt', 'b.txt', 'a.txt'].map((name) => [name, '']));
  const later = await add(['b.txt', 'c.txt'].map((name) => [name, '']));
  expect([...batch, ...later].map(({ outcome }) => outcome)).toEqual([
    'stored',
    'stored',
    'duplicate',
    'duplicate',
    'stored',
  ]);
  expect(later[0].id).toBe(batch[1].id);
});
