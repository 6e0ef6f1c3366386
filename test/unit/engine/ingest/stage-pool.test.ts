import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { Spooler } from '../../../../electron/engine/ingest/sources/spooled-bytes.ts';
import { StagePool } from '../../../../electron/engine/ingest/unpack/stage-pool.ts';
import { newScratch } from '../../../../electron/engine/storage/library.ts';
import { buildMsg } from '../../../support/msg-fixture.ts';
import { openLibrary } from '../../../support/open-library.ts';

const ARRIVALS = {
  'in memory': async (name, bytes) => ({ name, spooled: await new Spooler('').spool(bytes) }),
  'read early': (name, bytes, workspace) => ({
    name,
    path: Buffer.from(workspace.write(name, bytes)),
    size: bytes.length,
    bytes: new Uint8Array(bytes).buffer,
  }),
};

test.each(Object.keys(ARRIVALS))(
  'a message %s whose thread has to be ended is kept whole, and the next is unpacked',
  async (kind) => {
    const { library, workspace } = openLibrary();
    const pool = new StagePool(({ arrival }) => (arrival.name === 'hangs.msg' ? 0 : 600_000));
    onTestFinished(() => pool.close());
    const attachment = { name: 'a.txt', bytes: 'a' };
    // So much work that no thread can be done before its timer is.
    const bytes = buildMsg({ attachments: Array(2000).fill(attachment) });
    const inputs = { 'hangs.msg': bytes, 'next.msg': buildMsg({ attachments: [attachment] }) };
    const arrivals = await Promise.all(Object.entries(inputs).map((input) => ARRIVALS[kind](...input, workspace)));

    const [hung, next] = await Promise.all(
      arrivals.map((arrival) => pool.run({ arrival, scratch: newScratch(library), depth: 0 })),
    );
    expect(hung.items).toMatchObject([
      { item: { status: 'partial', warnings: [expect.stringContaining('time limit')] } },
    ]);
    expect(readFileSync(hung.unflushed.files[0])).toEqual(bytes);
    expect(next.items.map(({ item }) => [item.name, item.status])).toEqual([
      ['next.msg', 'ok'],
      ['a.txt', 'ok'],
    ]);
  },
);
