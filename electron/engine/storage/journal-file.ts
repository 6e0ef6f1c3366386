// A journal entry has a line of JSON for each step of its write. Most writes have one step, and a long one has thousands
// of moves in each, so they are read back one at a time.

import { closeSync, openSync, readSync, writeFileSync } from 'node:fs';
import { withRetries } from '../retry.ts';

const NEWLINE = 0x0a;
const BLOCK_BYTES = 64 * 1024;

/** Both paths are relative to the library. */
export interface Move {
  from: string;
  to: string;
}

export interface RecordedMove extends Move {
  /** Null for a folder. It tells the moved file from a placeholder or another program's file. */
  size: number | null;
  /** The outermost folder that has to be made for it, and so goes again if it is undone. */
  makes?: string;
  /** An undo found the file open, and other writes have gone on since. */
  postponed?: true;
}

export function writeFirstStep(path: string, moves: RecordedMove[]): void {
  writeFileSync(path, JSON.stringify(moves), { flag: 'wx', flush: true });
}

export function appendStep(path: string, moves: RecordedMove[]): void {
  withRetries(() => writeFileSync(path, `\n${JSON.stringify(moves)}`, { flag: 'a', flush: true }));
}

export function* stepsLastFirst(path: string): Generator<RecordedMove[]> {
  const descriptor = withRetries(() => openSync(path, 'r'));
  try {
    const ends = lineEnds(descriptor);
    for (let end = ends.pop(); end !== undefined; end = ends.pop()) {
      const start = ends.at(-1) ?? 0;
      const line = Buffer.alloc(end - start);
      for (let filled = 0, count = 1; filled < line.length && count > 0; filled += count) {
        count = readSync(descriptor, line, filled, line.length - filled, start + filled);
      }
      yield movesIn(line.toString());
    }
  } finally {
    closeSync(descriptor);
  }
}

function lineEnds(descriptor: number): number[] {
  const block = Buffer.allocUnsafe(BLOCK_BYTES);
  const ends: number[] = [];
  for (let position = 0; ; ) {
    const bytes = block.subarray(0, readSync(descriptor, block, 0, block.length, position));
    if (bytes.length === 0) return [...ends, position];
    for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) ends.push(position + at);
    position += bytes.length;
  }
}

function movesIn(line: string): RecordedMove[] {
  try {
    const moves: RecordedMove[] = JSON.parse(line);
    return moves.filter(({ from, to }) => !`${from}/${to}`.split(/[/\\]/).includes('..'));
  } catch {
    return []; // Cut short or not ours: no move was made from it.
  }
}
