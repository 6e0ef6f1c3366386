import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { Spooler } from '../../../../electron/engine/ingest/sources/spooled-bytes.ts';
import { StagePool } from '../../../../electron/engine/ingest/unpack/stage-pool.ts';
import { newScratch } from '../../../../electron/engine/storage/library.ts';
import { buildMsg } from '../../../support/msg-fixture.ts';
import { openLibrary } from '../../../support/open-library.ts';

test('a message whose thread has to be ended is kept whole, and those behind it are unpacked on a new one', async () => {
  const { library } = openLibrary();
  const pool = new StagePool(({ arrival }) => (arrival.name === 'hangs.msg' ? 0 : 600_000));
  onTestFinished(() => pool.close());
  const attachment = { name: 'a.txt', bytes: 'a' };
  // So much work that no thread can be done before its timer is.
  const bytes = buildMsg({ attachments: Array(2000).fill(attachment) });
  const inputs = { 'hangs.msg': bytes, 'next.msg': buildMsg({ attachments: [attachment] }) };
  const spooled = await Promise.all(Object.values(inputs).map((input) => new Spooler('').spool(input)));

  const [hung, next] = await Promise.all(
    Object.keys(inputs).map((name, index) =>
      pool.run({ arrival: { name, spooled: spooled[index] }, scratch: newScratch(library), depth: 0 }),
    ),
  );
  expect(hung.items).toMatchObject([
    { item: { status: 'partial', warnings: [expect.stringContaining('time limit')] } },
  ]);
  expect(readFileSync(hung.unflushed.files[0])).toEqual(bytes);
  expect(next.items.map(({ item }) => [item.name, item.status])).toEqual([
    ['next.msg', 'ok'],
    ['a.txt', 'ok'],
  ]);
});
