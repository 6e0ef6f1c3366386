import { expect, onTestFinished, test, vi } from 'vitest';
import { streamInput } from '../../../../electron/engine/ingest/sources/input.ts';
import { MIB } from '../../../support/blob-fixture.ts';
import { openLibrary } from '../../../support/open-library.ts';

test('an input so large that the next must wait for it is committed without waiting for others', async () => {
  const { ingest, library } = openLibrary();
  // No group's time is ever up.
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const chunks = Array(129).fill(Buffer.alloc(MIB, 'text '));
  const inputs = [
    streamInput({ name: 'large.txt', size: 129 * MIB, chunks }),
    streamInput({ name: 'small.txt', chunks: [Buffer.from('x')] }),
  ];

  const sizes = [];
  await ingest.add(inputs, { onResult: ({ id }) => sizes.push(library.items.get(id).size) });
  expect(sizes).toEqual([129 * MIB, 1]);
});
