import { type Chain, mapLayout, type PlacedEntry } from './layout.ts';
import { emptyStorage, type Storage, type Stream } from './storage.ts';
import { ENTRY_FIELD } from './structures.ts';

interface CompoundFile {
  root: Storage;
  /** Why some of it could not be reached, as a clause in plain words. */
  fault: string | null;
}

/** Copies nothing until a stream is read, and then only a stream that lies in pieces. */
export function readCompoundFile(file: Buffer): CompoundFile {
  const { entries, fault } = mapLayout(file);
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
  return { root, fault };
}

class ChainedStream implements Stream {
  readonly whole: boolean;
  readonly #file: Buffer;
  readonly #chain: Chain;

  constructor(file: Buffer, chain: Chain) {
    this.whole = chain.whole;
    this.#file = file;
    this.#chain = chain;
  }

  read(): Buffer {
    const { extents } = this.#chain;
    const [first] = extents;
    if (first && extents.length === 1) return this.#file.subarray(first.start, first.end);
    return Buffer.concat(extents.map(({ start, end }) => this.#file.subarray(start, end)));
  }
}
