import type { Layout } from './layout.ts';
import { type Chain, mapLayout, type PlacedEntry } from './layout.ts';
import { ENTRY_FIELD, emptyStorage, type Storage, type Stream } from './structures.ts';

/** Copies nothing until a stream is read, and then only a stream that lies in pieces. */
export function readCompoundFile(file: Buffer): Pick<Layout, 'fault' | 'isTangled'> & { root: Storage } {
  const { entries, fault, isTangled } = mapLayout(file);
  const storages = new Map<PlacedEntry | null, Storage>();
  const root = emptyStorage();
  for (const entry of entries) {
    const parent = storages.get(entry.parent);
    if (entry.content) {
      parent?.streams.set(entry.name, new ChainedStream(file, entry.content));
      continue;
    }
    const storage = parent ? emptyStorage() : root;
    const classId = entry.offset + ENTRY_FIELD.classId;
    if (file.readInt32LE(classId) !== 0) storage.classId = file.subarray(classId, classId + 16);
    storages.set(entry, storage);
    parent?.storages.set(entry.name, storage);
  }
  return { root, fault, isTangled };
}

class ChainedStream implements Stream {
  readonly whole: boolean;

  constructor(
    private readonly file: Buffer,
    private readonly chain: Chain,
  ) {
    this.whole = chain.whole;
  }

  read(): Buffer {
    const { extents } = this.chain;
    const [first] = extents;
    if (first && extents.length === 1) return this.file.subarray(first.start, first.end);
    return Buffer.concat(extents.map(({ start, end }) => this.file.subarray(start, end)));
  }
}
