import { randomBytes } from 'node:crypto';
import msgreader from '@kenjiuno/msgreader';
import CFB from 'cfb';
import { expect, test } from 'vitest';
import { zeroUnusedSpace } from '../../electron/engine/formats/compound-file/scrub.ts';
import { buildMsg } from '../support/msg-fixture.ts';
import { Workspace } from '../support/workspace.ts';
import { dropOnApp, startApp, startSource } from './support/desktop.ts';

const offer = randomBytes(20_001);
const message = buildMsg({
  subject: 'Offer for March',
  from: 'Accounts <accounts@example.com>',
  date: '2026-03-02T09:00:00Z',
  messageId: '<offer@example.com>',
  text: 'The offer is attached.',
  attachments: [
    { name: 'offer.bin', bytes: offer },
    { name: 'Prices', message: { subject: 'Prices', attachments: [{ name: 'prices.csv', bytes: 'item,price' }] } },
  ],
});

test('a dragged message is a clean .msg that the engine unpacks, and pasting it afterwards makes a duplicate', async () => {
  const app = await startApp();
  const items = [['storage', 'Offer for March.msg', message]];
  await dropOnApp(await startSource(['wide'], items));
  await app.results(1);
  await startSource(['copied', 'wide'], items);
  await app.ask('paste');
  const [dropped, pasted] = await app.results(2);

  expect(CFB.find(CFB.parse(dropped.bytes), '/__properties_version1.0')).not.toBeNull();
  expect(new msgreader.default(dropped.bytes).getFileData()).toMatchObject({ subject: 'Offer for March' });
  const scrubbed = Buffer.from(dropped.bytes);
  zeroUnusedSpace(scrubbed);
  expect(scrubbed.equals(dropped.bytes)).toBe(true);

  const workspace = new Workspace();
  const add = async ({ name, bytes }) =>
    (await workspace.run(['add', '-', '--name', name, '--json'], { input: bytes })).lines[0];
  const { id, outcome } = await add(dropped);
  expect(outcome).toBe('stored');
  expect(await add(pasted)).toMatchObject({ outcome: 'duplicate', id });
  expect(dropped.bytes.equals(message)).toBe(false);
  expect(await add({ name: 'saved.msg', bytes: message })).toMatchObject({ outcome: 'duplicate', id });

  const stored = await workspace.items();
  const bytesOf = (name) => workspace.read(stored.find((item) => item.name === name));
  expect(stored.map(({ status }) => status)).toEqual(['ok', 'ok', 'ok', 'ok']);
  expect(bytesOf('offer.bin').equals(offer)).toBe(true);
  expect(bytesOf('prices.csv').toString()).toBe('item,price');
});
