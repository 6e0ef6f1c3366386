// A classic Mac file has two forks. The data fork is the file as other systems know it; the resource fork holds its
// icon and the like.

import { isUtf8 } from 'node:buffer';
import { decodeText } from '../text/charsets.ts';

export interface MacFile {
  /** Empty if the wrapper has none. */
  name: string;
  /** Missing in AppleDouble, which travels beside the data. */
  data?: Buffer;
  resources?: Buffer;
  /** The forks have the lengths and checksums that the wrapper states. */
  isWhole: boolean;
}

const APPLE = { single: 0x00051600, count: 24, entries: 26, entryBytes: 12 };
const APPLE_ENTRY = { data: 1, resources: 2, name: 3 };
const LONGEST_NAME_BYTES = 1024;
const MAC_BINARY = { blockBytes: 128, dataLength: 83, resourceLength: 87, secondHeaderLength: 120 };

/** AppleSingle and AppleDouble (RFC 1740). Undefined if it is damaged beyond reading. */
export function readAppleFile(bytes: Buffer): MacFile | undefined {
  if (bytes.length < APPLE.entries) return undefined;
  const isSingle = bytes.readUInt32BE() === APPLE.single;
  const tableEnd = APPLE.entries + bytes.readUInt16BE(APPLE.count) * APPLE.entryBytes;
  if (tableEnd > bytes.length) return undefined;

  const entries = new Map<number, Buffer>();
  let isWhole = true;
  for (let row = APPLE.entries; row < tableEnd; row += APPLE.entryBytes) {
    const [id, start, length] = [bytes.readUInt32BE(row), bytes.readUInt32BE(row + 4), bytes.readUInt32BE(row + 8)];
    entries.set(id, bytes.subarray(start, start + length));
    if (id === APPLE_ENTRY.data && length > 0) isWhole = start + length <= bytes.length;
  }
  const resources = entries.get(APPLE_ENTRY.resources);
  const data = entries.get(APPLE_ENTRY.data);
  if (isSingle && !data && !resources) return undefined;
  return { name: macName(entries.get(APPLE_ENTRY.name) ?? Buffer.alloc(0)), data, resources, isWhole };
}

/** Versions I to III. The header has been checked by `wrapperOf`. */
export function readMacBinary(bytes: Buffer): MacFile {
  const { blockBytes, dataLength, resourceLength, secondHeaderLength } = MAC_BINARY;
  const padded = (length: number): number => Math.ceil(length / blockBytes) * blockBytes;
  const dataStart = blockBytes + padded(bytes.readUInt16BE(secondHeaderLength));
  const dataEnd = dataStart + bytes.readUInt32BE(dataLength);
  return {
    name: macName(bytes.subarray(2, 2 + bytes.readUInt8(1))),
    data: bytes.subarray(dataStart, dataEnd),
    resources: bytes.subarray(padded(dataEnd), padded(dataEnd) + bytes.readUInt32BE(resourceLength)),
    isWhole: dataEnd <= bytes.length,
  };
}

export function macName(bytes: Buffer): string {
  const name = bytes.subarray(0, LONGEST_NAME_BYTES);
  return decodeText(name, isUtf8(name) ? 'utf-8' : 'macintosh');
}
