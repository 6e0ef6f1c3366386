import CFB, { type CFB$Container } from 'cfb';
import type { Storage } from './structures.ts';
import { END_OF_CHAIN, ENTRY_TYPE, NONE } from './structures.ts';

const BLACK = 1;

/** cfb adds a stream of this name unless it finds one, and drops an unused entry that comes last. */
const WATERMARK = '\u0001Sh33tJ5';

/** A directory entry as cfb holds it, and the name by which it is sorted. */
interface Entry {
  name: string;
  upperName: string;
  type: number;
  color: number;
  L: number;
  R: number;
  C: number;
  start: number;
  size: number;
  content?: Buffer;
  clsid?: string;
}

/**
 * The same tree always gives the same bytes. It is linked here because cfb's own linking takes quadratic time and
 * strings siblings into one long branch, which overflows the stack of recursive readers.
 */
export function writeCompoundFile(root: Storage): Buffer {
  const rootEntry = storageEntry('Root Entry', ENTRY_TYPE.root, root);
  const entries = [rootEntry];
  const pending = [{ storage: root, entry: rootEntry }];
  for (const { storage, entry } of pending) {
    const children = Array.from(storage.streams, ([name, stream]) => newEntry(name, ENTRY_TYPE.stream, stream.read()));
    for (const [name, inner] of storage.storages) {
      const child = storageEntry(name, ENTRY_TYPE.storage, inner);
      children.push(child);
      pending.push({ storage: inner, entry: child });
    }
    const first = entries.length;
    for (const child of children.sort(inDirectoryOrder)) entries.push(child);
    entry.C = balance(entries, first, entries.length);
  }

  // Of a linked entry's path, cfb needs only that there is one.
  const paths = entries.map(() => '/');
  const container = { FileIndex: [...entries, newEntry(WATERMARK, 0)], FullPaths: [...paths, `/${WATERMARK}`] };
  const file: Buffer = CFB.write(container as CFB$Container & typeof container, { type: 'buffer' });
  return file.subarray(); // Without the cursor and the methods that cfb hangs on its buffer.
}

function newEntry(name: string, type: number, content?: Buffer): Entry {
  const start = type === ENTRY_TYPE.stream ? END_OF_CHAIN : 0;
  return {
    name,
    upperName: name.toUpperCase(),
    type,
    color: BLACK,
    L: NONE,
    R: NONE,
    C: NONE,
    start,
    size: content?.length ?? 0,
    content,
    clsid: undefined,
  };
}

function storageEntry(name: string, type: number, storage: Storage): Entry {
  const entry = newEntry(name, type);
  entry.clsid = storage.classId?.toString('hex');
  return entry;
}

function inDirectoryOrder(a: Entry, b: Entry): number {
  return a.name.length - b.name.length || (a.upperName < b.upperName ? -1 : 1);
}

/** Links a sorted range into a balanced tree, and returns its top. */
function balance(entries: Entry[], start: number, end: number): number {
  const middle = (start + end) >> 1;
  const top = entries[middle];
  if (start >= end || !top) return NONE;
  top.L = balance(entries, start, middle);
  top.R = balance(entries, middle + 1, end);
  return middle;
}
