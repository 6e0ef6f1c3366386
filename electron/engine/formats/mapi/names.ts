// The table that gives named properties their ids. A .msg and a PST keep it in the same three streams.

import type { PropertyName } from './item.ts';
import { checksum } from './item.ts';
import { FIRST_NAMED_ID, PROPERTY_SET } from './tags.ts';

const NAME_STREAM = { sets: 0x0002, entries: 0x0003, strings: 0x0004 } as const;

const ENTRY_BYTES = 8;
const GUID_BYTES = 16;
const LONGEST_NAME_BYTES = 1024;
const BUILT_IN_SETS = [undefined, PROPERTY_SET.mapi, PROPERTY_SET.publicStrings];
const FIRST_BUCKET = 0x1000;
const BUCKETS = 0x1f;

/** Entries that point outside the table are passed over. */
export function parseNames(stream: (id: number) => Buffer | undefined): Map<number, PropertyName> {
  const [sets, entries, strings] = Object.values(NAME_STREAM).map(stream);
  const knownSets = [...BUILT_IN_SETS];
  for (let offset = 0; sets && offset + GUID_BYTES <= sets.length; offset += GUID_BYTES) {
    knownSets.push(sets.toString('hex', offset, offset + GUID_BYTES));
  }

  const names = new Map<number, PropertyName>();
  const end = Math.min(entries?.length ?? 0, FIRST_NAMED_ID * ENTRY_BYTES);
  for (let offset = 0; entries && offset + ENTRY_BYTES <= end; offset += ENTRY_BYTES) {
    const number = entries.readUInt32LE(offset);
    const kind = entries.readUInt16LE(offset + 4);
    const set = knownSets[kind >> 1];
    const key = kind & 1 ? stringAt(strings, number) : number;
    if (set && key !== undefined) names.set(FIRST_NAMED_ID + entries.readUInt16LE(offset + 6), { set, key });
  }
  return names;
}

function stringAt(strings: Buffer | undefined, offset: number): string | undefined {
  if (!strings || offset + 4 > strings.length) return undefined;
  const length = Math.min(strings.readUInt32LE(offset), LONGEST_NAME_BYTES);
  return strings.toString('utf16le', offset + 4, offset + 4 + length);
}

/** Gives out ids, and writes the table for those it gave. */
export class NameTable {
  readonly #ids = new Map<string, number>();
  readonly #names: PropertyName[] = [];

  /** Undefined once every id is taken. */
  idOf(name: PropertyName): number | undefined {
    const identity = `${name.set} ${typeof name.key} ${name.key}`;
    if (!this.#ids.has(identity) && this.#names.length < FIRST_NAMED_ID - 1) {
      this.#ids.set(identity, FIRST_NAMED_ID + this.#names.push(name) - 1);
    }
    return this.#ids.get(identity);
  }

  /** By stream id, with the hash buckets through which Outlook looks a name up (MS-OXMSG 2.2.3.2). */
  streams(): Map<number, Buffer> {
    const pieces = new Map<number, Buffer[]>(Object.values(NAME_STREAM).map((id) => [id, []]));
    const append = (id: number, piece: Buffer): void => {
      if (!pieces.get(id)?.push(piece)) pieces.set(id, [piece]);
    };
    const setIndexes = new Map(BUILT_IN_SETS.map((set, index) => [set, index]));
    let stringsLength = 0;

    for (const [index, { set, key }] of this.#names.entries()) {
      const setIndex = setIndexes.get(set) ?? setIndexes.size;
      if (!setIndexes.has(set)) append(NAME_STREAM.sets, Buffer.from(set, 'hex'));
      setIndexes.set(set, setIndex);

      const kind = (setIndex << 1) | Number(typeof key === 'string');
      const hash = typeof key === 'string' ? checksum(Buffer.from(key, 'utf16le')) : key;
      append(NAME_STREAM.entries, entry(typeof key === 'string' ? stringsLength : key, kind, index));
      append(FIRST_BUCKET + (((hash ^ kind) >>> 0) % BUCKETS), entry(hash, kind, index));
      if (typeof key === 'string') {
        const record = Buffer.alloc(4 + Math.ceil(key.length / 2) * 4);
        record.writeUInt32LE(record.write(key, 4, 'utf16le'));
        append(NAME_STREAM.strings, record);
        stringsLength += record.length;
      }
    }
    return new Map(Array.from(pieces, ([id, list]) => [id, Buffer.concat(list)]));
  }
}

function entry(number: number, kind: number, index: number): Buffer {
  const bytes = Buffer.allocUnsafe(ENTRY_BYTES);
  bytes.writeUInt32LE(number);
  bytes.writeUInt16LE(kind & 0xffff, 4);
  bytes.writeUInt16LE(index, 6);
  return bytes;
}
