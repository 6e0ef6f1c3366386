/** A folder inside a compound file. */
export interface Storage {
  /** Tells which program an OLE object belongs to. */
  classId?: Buffer;
  streams: Map<string, Stream>;
  storages: Map<string, Storage>;
}

export interface Stream {
  /** False when `read` gives only the start, because the rest is cut off or damaged. */
  readonly whole: boolean;
  /** The result may share the file's memory. */
  read(): Buffer;
}

// The fixed structures of MS-CFB. Sector and entry numbers are read as signed, so every marker is negative.

export const HEADER_BYTES = 512;
export const ENTRY_BYTES = 128;
export const MINI_SECTOR_BYTES = 64;
export const MINI_STREAM_CUTOFF = 4096;
export const END_OF_CHAIN = -2;
export const NONE = -1;

export const ENTRY_TYPE = { storage: 1, stream: 2, root: 5 } as const;
export const ENTRY_FIELD = {
  nameBytes: 64,
  type: 66,
  left: 68,
  right: 72,
  child: 76,
  classId: 80,
  start: 116,
  size: 120,
} as const;

/** The header lists the first sectors of the allocation table; a chain of index sectors lists the rest. */
export const HEADER_INDEX = { offset: 76, length: 109 } as const;

const SIGNATURE = Buffer.from('d0cf11e0a1b11ae1', 'hex');
const LONGEST_NAME = 31;

/** The same few hundred names recur in every message, and comparing one costs far less than decoding it. */
const RECENT_NAMES = 16_384;
const recentNames = new Array<string>(RECENT_NAMES).fill('');

export interface Header {
  sectorBytes: number;
  tableSectors: number;
  directoryStart: number;
  miniTableStart: number;
  indexStart: number;
}

export interface DirectoryEntry {
  /** Where its own 128 bytes are. */
  offset: number;
  name: string;
  type: number;
  left: number;
  right: number;
  child: number;
  start: number;
  size: number;
}

export function isCompoundFile(bytes: Buffer): boolean {
  return SIGNATURE.equals(bytes.subarray(0, SIGNATURE.length));
}

export function parseHeader(bytes: Buffer): Header | null {
  if (bytes.length < HEADER_BYTES || !isCompoundFile(bytes)) return null;
  const sectorShift = bytes.readUInt16LE(30);
  if (sectorShift !== 9 && sectorShift !== 12) return null;
  return {
    sectorBytes: 1 << sectorShift,
    tableSectors: bytes.readUInt32LE(44),
    directoryStart: bytes.readInt32LE(48),
    miniTableStart: bytes.readInt32LE(60),
    indexStart: bytes.readInt32LE(68),
  };
}

export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function parseEntry(view: DataView, offset: number): DirectoryEntry {
  return {
    offset,
    name: nameAt(view, offset),
    type: view.getUint8(offset + ENTRY_FIELD.type),
    left: view.getInt32(offset + ENTRY_FIELD.left, true),
    right: view.getInt32(offset + ENTRY_FIELD.right, true),
    child: view.getInt32(offset + ENTRY_FIELD.child, true),
    start: view.getInt32(offset + ENTRY_FIELD.start, true),
    size: view.getUint32(offset + ENTRY_FIELD.size, true),
  };
}

function nameAt(view: DataView, offset: number): string {
  const longest = Math.min(LONGEST_NAME, view.getUint16(offset + ENTRY_FIELD.nameBytes, true) >> 1);
  let length = 0;
  let hash = 0;
  for (; length < longest; length++) {
    const unit = view.getUint16(offset + 2 * length, true);
    if (unit === 0) break;
    hash = (hash * 37 + unit) & (RECENT_NAMES - 1);
  }

  const recent = recentNames[hash] ?? '';
  let same = 0;
  while (same < recent.length && recent.charCodeAt(same) === view.getUint16(offset + 2 * same, true)) same++;
  if (same === length && length === recent.length) return recent;
  const name = Buffer.from(view.buffer, view.byteOffset + offset, 2 * length).toString('utf16le');
  recentNames[hash] = name;
  return name;
}

export function emptyStorage(): Storage {
  return { streams: new Map(), storages: new Map() };
}

export function streamOf(bytes: Buffer, whole = true): Stream {
  return { whole, read: () => bytes };
}
