// The records of a ZIP file, after PKWARE's APPNOTE.TXT, section 4.3.

export interface ZipEntry {
  name: Buffer;
  modified: Date;
  deflated: boolean;
  /** Its checksum and stored size are known only afterwards, and follow its data. */
  streamed: boolean;
  size: number;
  storedSize: number;
  crc: number;
  offset: number;
}

type Field = [bytes: 2 | 4 | 8, value: number] | Buffer;

const MAX_16 = 0xffff;
const MAX_32 = 0xffffffff;
const VERSION = { deflate: 20, zip64: 45 };
const MADE_ON_UNIX = (3 << 8) | VERSION.zip64;
const FLAG = { streamed: 1 << 3, utf8: 1 << 11 };
const ORDINARY_FILE = 0o100644 * 2 ** 16;
const NOTHING = Buffer.alloc(0);

export function localHeader(entry: ZipEntry): Buffer {
  const zip64 = entry.size > MAX_32;
  const known = entry.streamed ? { crc: 0, storedSize: 0, size: 0 } : entry;
  const extra = zip64 ? zip64Field(0, 0) : NOTHING;
  return pack([4, 0x04034b50], ...description({ ...entry, ...known }, zip64, extra), entry.name, extra);
}

/** Its sizes are wide only where they must be, since that is how Java tells which kind to expect. */
export function dataDescriptor(entry: ZipEntry): Buffer {
  const width = Math.max(entry.size, entry.storedSize) > MAX_32 ? 8 : 4;
  return pack([4, 0x08074b50], [4, entry.crc], [width, entry.storedSize], [width, entry.size]);
}

export function directoryRecord(entry: ZipEntry): Buffer {
  const zip64 = Math.max(entry.size, entry.storedSize, entry.offset) >= MAX_32;
  const extra = zip64 ? zip64Field(entry.size, entry.storedSize, entry.offset) : NOTHING;
  return pack(
    [4, 0x02014b50],
    [2, MADE_ON_UNIX],
    ...description(entry, zip64, extra),
    [2, 0], // The comment's length.
    [2, 0], // The disk.
    [2, 0], // Internal attributes.
    [4, ORDINARY_FILE],
    [4, zip64 ? MAX_32 : entry.offset],
    entry.name,
    extra,
  );
}

/** What follows a central directory of `count` records and `size` bytes that begins at `offset`. */
export function endRecords(count: number, size: number, offset: number): Buffer {
  const disks: Field = [4, 0];
  const entries: Field = [2, Math.min(count, MAX_16)];
  const extent = [size, offset].map((value): Field => [4, Math.min(value, MAX_32)]);
  const end = pack([4, 0x06054b50], disks, entries, entries, ...extent, [2, 0]);
  if (count < MAX_16 && size < MAX_32 && offset < MAX_32) return end;

  const rest = pack([2, MADE_ON_UNIX], [2, VERSION.zip64], disks, disks, ...wide(count, count, size, offset));
  const locator = pack([4, 0x07064b50], disks, [8, offset + size], [4, 1]);
  return pack([4, 0x06064b50], [8, rest.length], rest, locator, end);
}

/** The fields that the local header and the central directory share. */
function description(entry: ZipEntry, zip64: boolean, extra: Buffer): Field[] {
  return [
    [2, zip64 ? VERSION.zip64 : VERSION.deflate],
    [2, FLAG.utf8 | (entry.streamed ? FLAG.streamed : 0)],
    [2, entry.deflated ? 8 : 0],
    ...dosTime(entry.modified),
    [4, entry.crc],
    [4, zip64 ? MAX_32 : entry.storedSize],
    [4, zip64 ? MAX_32 : entry.size],
    [2, entry.name.length],
    [2, extra.length],
  ];
}

function zip64Field(...values: number[]): Buffer {
  return pack([2, 1], [2, values.length * 8], ...wide(...values));
}

function wide(...values: number[]): Field[] {
  return values.map((value) => [8, value]);
}

function dosTime(time: Date): Field[] {
  const year = Math.min(Math.max(time.getFullYear() - 1980, 0), 127);
  return [
    [2, (time.getHours() << 11) | (time.getMinutes() << 5) | (time.getSeconds() >> 1)],
    [2, (year << 9) | ((time.getMonth() + 1) << 5) | time.getDate()],
  ];
}

function pack(...fields: Field[]): Buffer {
  const record = Buffer.allocUnsafe(
    fields.reduce((sum, field) => sum + (Array.isArray(field) ? field[0] : field.length), 0),
  );
  let offset = 0;
  for (const field of fields) {
    if (!Array.isArray(field)) offset += field.copy(record, offset);
    else if (field[0] === 8) offset = record.writeBigUInt64LE(BigInt(field[1]), offset);
    else offset = record.writeUIntLE(field[1], offset, field[0]);
  }
  return record;
}
