import { rmSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { Engine } from '../../../electron/engine/operations/engine.ts';
import { writeEntry } from '../../support/catalogue-entries.ts';
import { openLibrary } from '../../support/open-library.ts';

const FILES = 450;
/** Longer than a job's turn. */
const PRINTING_MS = 20;

test.each([
  ['rescan', {}],
  ['verify', undefined],
  ['remove-matching', { query: 'offer', dryRun: true }],
])('%s reports no more until its reader has caught up', async (name, argument) => {
  const { library } = openLibrary();
  library.write(({ writer }) => {
    for (let number = 0; number < FILES; number += 1)
      writeEntry(library, writer, { name: 'offer', path: `Gone/${number}`, bytes: Buffer.from('gone') });
  });
  rmSync(library.absolute('Gone'), { recursive: true });
  const engine = new Engine(library.root);
  onTestFinished(() => engine.close());

  let reported = 0;
  const waits = [];
  await engine.run(name, argument, {
    onReport({ type }) {
      if (type !== 'progress' && ++reported === 1)
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PRINTING_MS);
    },
    async untilRead() {
      const before = reported;
      await setTimeout(1);
      waits.push({ isMidway: before > 0 && before < FILES, reportedMeanwhile: reported - before });
    },
  });
  expect(reported).toBe(FILES);
  expect(waits.filter(({ isMidway }) => isMidway)).not.toEqual([]);
  expect(waits.filter(({ reportedMeanwhile }) => reportedMeanwhile > 0)).toEqual([]);
});
