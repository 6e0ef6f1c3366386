import type { Chunks } from '../../bytes/content.ts';
import { LIMITS } from '../../limits.ts';
import type { Part, PartSink } from '../format.ts';
import { WRAPPER_HEAD_BYTES, type Wrapper, wrapperOf } from './signs.ts';

export const TOO_LARGE_TO_UNWRAP = `The file inside it was not taken out, since it is over the limit of ${LIMITS.messageBytesInMemory / 2 ** 20} MiB for what is read in memory.`;
const TOO_DEEP = `The file inside it was not taken out, since it is wrapped deeper than the limit of ${LIMITS.nesting} levels.`;

/**
 * Adds an attachment. A signed document is kept with its content beside it. A Mac wrapper is only a way of sending a
 * file, so the file takes its place.
 */
export async function addFile(sink: PartSink, given: Part, depth = 0): Promise<void> {
  const start = await readAhead(given.bytes, WRAPPER_HEAD_BYTES);
  const wrapper = given.isLink ? undefined : wrapperOf(start.head, given);
  if (!wrapper) return sink.add({ ...given, bytes: start.all });

  const { all: bytes } = await readAhead(start.all, LIMITS.messageBytesInMemory);
  if (!Buffer.isBuffer(bytes)) return sink.add(unopened({ ...given, bytes }, wrapper, TOO_LARGE_TO_UNWRAP));
  const part = { ...given, bytes };
  if (depth >= LIMITS.nesting) return sink.add(unopened(part, wrapper, TOO_DEEP));
  const { files, problem } = (await import('./unwrap-file.ts')).unwrapFile(wrapper, part);
  if (problem) await sink.add(unopened(part, wrapper, problem));
  else if (wrapper === 'signed') await sink.add(part);
  for (const file of files) await addFile(sink, file, depth + 1);
}

/** A Mac wrapper is often named as the file inside it, and must not pass for that. */
function unopened(part: Part, wrapper: Wrapper, problem: string): Part {
  const ending = { signed: '', applefile: '.applefile', binhex: '.hqx', macbinary: '.bin' }[wrapper];
  const name = part.name === '' || part.name.toLowerCase().endsWith(ending) ? part.name : part.name + ending;
  return { ...part, name, warnings: [...(part.warnings ?? []), problem], isPartial: true };
}

/** `all` is a buffer if the bytes end within `length`, and else chunks that start from the beginning again. */
async function readAhead(bytes: Buffer | Chunks, length: number): Promise<{ head: Buffer; all: Buffer | Chunks }> {
  if (Buffer.isBuffer(bytes)) return { head: bytes, all: bytes };
  const rest = bytes[Symbol.asyncIterator]();
  const copies: Buffer[] = [];
  for (let size = 0; size <= length; ) {
    const next = await rest.next();
    if (next.done) return readAhead(Buffer.concat(copies), length);
    copies.push(Buffer.from(next.value));
    size += next.value.length;
  }
  async function* all(): Chunks {
    try {
      yield* copies;
      yield* { [Symbol.asyncIterator]: () => rest };
    } finally {
      await rest.return?.();
    }
  }
  return { head: Buffer.concat(copies, WRAPPER_HEAD_BYTES), all: all() };
}
