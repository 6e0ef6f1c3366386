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
const LONGEST_NAME_BYTES = 62;

export interface Header {
  sectorBytes: number;
  tableSectors: number;
  directoryStart: number;
  miniTableStart: number;
  indexStart: number;
}

export interface DirectoryEntry {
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

export function parseEntry(bytes: Buffer, offset: number): DirectoryEntry {
  let nameEnd = offset;
  while (nameEnd < offset + LONGEST_NAME_BYTES && (bytes[nameEnd] || bytes[nameEnd + 1])) nameEnd += 2;
  const declaredEnd = offset + bytes.readUInt16LE(offset + ENTRY_FIELD.nameBytes);
  return {
    name: bytes.toString('utf16le', offset, Math.min(nameEnd, declaredEnd)),
    type: bytes.readUInt8(offset + ENTRY_FIELD.type),
    left: bytes.readInt32LE(offset + ENTRY_FIELD.left),
    right: bytes.readInt32LE(offset + ENTRY_FIELD.right),
    child: bytes.readInt32LE(offset + ENTRY_FIELD.child),
    start: bytes.readInt32LE(offset + ENTRY_FIELD.start),
    size: bytes.readUInt32LE(offset + ENTRY_FIELD.size),
  };
}
