import type { Chunks, Content } from '../../bytes/content.ts';
import { SlidingWindow } from '../sliding-window.ts';

const [LF, QUOTE] = [0x0a, 0x3e];
const LONGEST_QUOTING = 1024;

/** Takes one `>` off each line that reads `>From `, `>>From ` and so on. The result is a copy. */
export function unquote(message: Buffer): Buffer {
  return Buffer.concat([...unquotedPieces(message, 0, message.length)]);
}

export async function* unquoteChunks(message: Content): Chunks {
  const window = new SlidingWindow(message);
  try {
    for (let position = 0; position < message.size; ) {
      const base = Math.max(0, position - 1);
      const bytes = await window.look(base, 4 * LONGEST_QUOTING);
      const end = base + bytes.length === message.size ? bytes.length : bytes.length - 2 * LONGEST_QUOTING;
      yield* unquotedPieces(bytes, position - base, end);
      position = base + end;
    }
  } finally {
    await window.close();
  }
}

/** The bytes from `start` to `end`, in pieces that leave out the quoting. It looks to either side of them. */
function* unquotedPieces(bytes: Buffer, start: number, end: number): Generator<Buffer> {
  let pieceStart = start;
  for (let found = bytes.indexOf('>From ', start); found >= 0; found = bytes.indexOf('>From ', found + 1)) {
    let first = found;
    while (bytes[first - 1] === QUOTE && found - first < LONGEST_QUOTING) first--;
    if (first >= end) break;
    if (first < start || (first > 0 && bytes[first - 1] !== LF)) continue;
    yield bytes.subarray(pieceStart, first);
    pieceStart = first + 1;
  }
  yield bytes.subarray(pieceStart, end);
}
