import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseSecret } from '../../../../electron/engine/crypto/secret.ts';
import { desk } from '../../../support/archives.ts';
import { buildEml, buildMbox } from '../../../support/eml-fixture.ts';
import { buildMsg } from '../../../support/msg-fixture.ts';

const attachments = [
  { name: 'offer.txt', bytes: 'the offer' },
  { name: 'copy.txt', bytes: 'the offer' },
];
const spec = { subject: 'Offer', date: '2026-03-02T09:00:00Z', attachments };
const [EML, MSG] = [buildEml(spec), buildMsg(spec)];
const MBOX = buildMbox([EML, buildEml({ subject: 'Other' })]);
const REDRAGGED = Buffer.concat([MSG, Buffer.alloc(512)]);

function overwrite(path, text) {
  chmodSync(path, 0o644);
  writeFileSync(path, text);
}

test.each([
  ['an attachment', 'a.eml', EML, EML, ['offer.txt']],
  ['equal attachments', 'a.eml', EML, EML, ['offer.txt', 'copy.txt']],
  ['the original', 'a.eml', EML, EML, ['a.eml']],
  ['a loose file', 'scan.txt', 'scan', 'scan', ['scan.txt']],
  ['an attachment of a message that is dragged again', 'a.msg', MSG, REDRAGGED, ['offer.txt']],
  ['an attachment in a mailbox', 'box.mbox', MBOX, MBOX, ['offer.txt']],
  ['a mailbox and its message', 'box.mbox', MBOX, MBOX, ['box.mbox', 'Offer.eml']],
])('adding again puts back %s', async (_, name, first, again, lost) => {
  const { add, store, library, items, named, expectSound } = desk();
  const [{ id }] = await store(name, first);
  const before = items();
  for (const file of lost) rmSync(library.fileOf(named(file)));
  expect(await add([[name, again]])).toEqual([{ source: name, outcome: 'stored', id }]);
  expect(items()).toEqual(before);
  await expectSound();
  expect(await add([[name, again]])).toMatchObject([{ outcome: 'duplicate', id }]);
});

test.each(['THE OFFER', 'a longer offer', ''])('a file changed to %j is kept beside the good one', async (text) => {
  const { add, store, library, named, workspace, expectSound } = desk();
  await store('a.eml', EML);
  const offer = named('offer.txt');
  overwrite(library.fileOf(offer), text);
  const results = await add([
    ['a.eml', EML],
    ['b.eml', EML],
  ]);
  expect(results.map(({ outcome }) => outcome).sort()).toEqual(['duplicate', 'stored']);
  const changed = named('offer (changed).txt');
  expect(changed.path).toBe(offer.path.replace('.txt', ' (changed).txt'));
  expect([offer, changed].map((item) => workspace.read(item).toString())).toEqual(['the offer', text]);
  await expectSound();
});

test('a message whose lost original cannot come back is stored anew, once', async () => {
  const { add, store, library, workspace } = desk();
  const [lost] = await store('a.msg', MSG);
  rmSync(library.fileOf(lost));
  const [anew] = await store('a.msg', REDRAGGED);
  expect([anew.id === lost.id, workspace.read(anew)]).toEqual([false, REDRAGGED]);
  expect(await add([['a.msg', REDRAGGED]])).toMatchObject([{ outcome: 'duplicate', id: anew.id }]);
});

test('unlocking again puts back a lost plaintext', async () => {
  const { store, ingest, library, expectSound } = desk();
  const [blob] = await store('report.pdf.enc', readFileSync('test/samples/report.pdf.enc'));
  const secret = parseSecret({ kind: 'password', password: 'correct horse' });
  const { id } = await ingest.unlock(blob.id, secret);
  rmSync(library.fileOf(library.items.get(id)));
  expect(await ingest.unlock(blob.id, secret)).toMatchObject({ outcome: 'stored', id });
  await expectSound();
});
