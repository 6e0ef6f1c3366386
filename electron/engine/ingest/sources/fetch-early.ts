import { constants } from 'node:fs';
import { open } from 'node:fs/promises';
import { type Input, SMALL_FILE_BYTES, type SmallFile } from './input.ts';

export const FETCHED_AT_ONCE = { count: 32, bytes: SMALL_FILE_BYTES };

/** The same inputs in the same order, but small files that may be remote are read many at once, so that their waits overlap. */
export async function* fetchEarly(inputs: Iterable<Input> | AsyncIterable<Input>): AsyncGenerator<Input> {
  const begun: { fetched: Promise<Input>; size: number }[] = [];
  const hasRoomFor = (bytes: number): boolean =>
    begun.length < FETCHED_AT_ONCE.count && begun.reduce((sum, { size }) => sum + size, bytes) <= FETCHED_AT_ONCE.bytes;
  const take = (count: number): Promise<Input>[] => begun.splice(0, count).map(({ fetched }) => fetched);

  for await (const input of inputs) {
    const { smallFile } = input;
    if (smallFile?.mayBeRemote) {
      while (!hasRoomFor(smallFile.size)) yield* take(1);
      begun.push({ fetched: withBytes(input, smallFile), size: smallFile.size });
    } else {
      yield* [...take(begun.length), input];
    }
  }
  yield* take(begun.length);
}

async function withBytes(input: Input, smallFile: SmallFile): Promise<Input> {
  // Whatever goes wrong, the file is read again in its turn, and any failure is explained then.
  const bytes = await readIfUnchanged(smallFile, input.modifiedAt).catch(() => undefined);
  return { ...input, smallFile: { ...smallFile, bytes } };
}

/** It goes by what was seen when the file was found, since each further look would be another round trip. */
async function readIfUnchanged({ path, size }: SmallFile, modifiedAt?: Date): Promise<ArrayBuffer | undefined> {
  const handle = await open(Buffer.from(path), constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const { bytesRead, buffer } = await handle.read(new Uint8Array(size), 0, size, 0);
    const now = await handle.stat();
    const isUnchanged = now.isFile() && now.size === size && now.mtime.getTime() === modifiedAt?.getTime();
    return isUnchanged && bytesRead === size ? buffer.buffer : undefined;
  } finally {
    await handle.close();
  }
}
