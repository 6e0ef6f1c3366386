import { expect, test } from 'vitest';
import { buildEml, buildMbox } from '../../../support/eml-fixture.ts';
import { openLibrary } from '../../../support/open-library.ts';

const date = new Date(2026, 2, 2, 12);
const mail = (subject) => buildEml({ subject, date, attachments: [{ name: 'note.txt', bytes: subject }] });

test('each message of a mailbox is an item with its own file and attachments, even a repeated one', async () => {
  const { store, workspace } = openLibrary();
  const [mailbox, ...rest] = await store('Archive.mbox', buildMbox([mail('One'), mail('One')]));
  expect(mailbox).toMatchObject({ kind: 'mailbox', status: 'ok', warnings: [] });
  expect(workspace.visibleFiles().map((path) => path.slice('2026/12/'.length))).toEqual([
    'Archive/2026-03-02 One (2)/One.eml',
    'Archive/2026-03-02 One (2)/note.txt',
    'Archive/2026-03-02 One/One.eml',
    'Archive/2026-03-02 One/note.txt',
    'Archive/Archive.mbox',
  ]);
  expect(rest.filter(({ parentId }) => parentId === mailbox.id).map(({ kind }) => kind)).toEqual([
    'message',
    'message',
  ]);
});

test('a mailbox attached to a message is unpacked too', async () => {
  const attachments = [{ name: 'old.mbox', bytes: buildMbox([mail('One'), mail('Two')]) }];
  const items = await openLibrary().store('a.eml', buildEml({ attachments }));
  expect(items.map(({ kind }) => kind)).toEqual(['message', 'mailbox', 'message', 'file', 'message', 'file']);
});

test('an interrupted mailbox continues when it is added again', async () => {
  const { add, library } = openLibrary();
  // More than the pipeline holds at once, so that some are committed while it is still read, however slow the disk.
  const subjects = Array.from({ length: 1100 }, (_, index) => `Message ${index}`);
  const input = ['Archive.mbox', buildMbox(subjects.map(mail))];
  const stored = () => [...library.items.newestFirst({ allDepths: true })].filter(({ kind }) => kind === 'message');

  const cancel = new AbortController();
  const onProgress = () => library.items.newestFirst({ allDepths: true }).next().value?.parentId && cancel.abort();
  expect(await add([input], { signal: cancel.signal, onProgress })).toMatchObject([{ error: { code: 'cancelled' } }]);
  const [mailbox] = library.items.newestFirst();
  expect(mailbox).toMatchObject({ status: 'partial', warnings: [expect.stringContaining('again to continue')] });
  expect(stored().length).toSatisfy((count) => count > 0 && count < subjects.length);

  expect(await add([input])).toMatchObject([{ outcome: 'stored', id: mailbox.id }]);
  expect(
    stored()
      .map(({ subject }) => subject)
      .reverse(),
  ).toEqual(subjects);
  expect(library.items.get(mailbox.id).status).toBe('ok');
  expect(await add([input])).toMatchObject([{ outcome: 'duplicate', id: mailbox.id }]);
});
