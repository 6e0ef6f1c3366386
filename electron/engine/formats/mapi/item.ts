import { crc32 } from 'node:zlib';
import { readCompoundFile } from '../compound-file/read-compound-file.ts';
import type { Storage } from '../compound-file/structures.ts';
import { ATTACH_METHOD, characterBytes, ID, TYPE } from './tags.ts';

export interface PropertyName {
  /** As `guid` gives it. */
  set: string;
  key: number | string;
}

export interface Property {
  id: number | PropertyName;
  type: number;
  /** Little-endian bytes, a string's without its terminator. A list of values of fixed size is one buffer. */
  value: Buffer | Buffer[];
  /** Only the start of the value could be read. */
  cut?: boolean;
}

/** An Outlook item apart from any file format: what TNEF and PST hold, and what a .msg is written from. */
export interface MapiItem {
  properties: Property[];
  recipients: Property[][];
  attachments: MapiAttachment[];
}

export interface MapiAttachment {
  properties: Property[];
  item?: MapiItem;
  oleObject?: Storage;
}

const UNIX_EPOCH_TICKS = 116_444_736_000_000_000n;
const TICKS_PER_MILLISECOND = 10_000n;

export function integerProperty(id: Property['id'], integer: number): Property {
  const value = Buffer.alloc(4);
  value.writeInt32LE(integer | 0);
  return { id, type: TYPE.integer, value };
}

export function textProperty(id: Property['id'], text: string): Property {
  return { id, type: TYPE.unicode, value: Buffer.from(text, 'utf16le') };
}

export function timeProperty(id: Property['id'], milliseconds: number): Property {
  const value = Buffer.alloc(8);
  value.writeBigInt64LE(BigInt(milliseconds) * TICKS_PER_MILLISECOND + UNIX_EPOCH_TICKS);
  return { id, type: TYPE.time, value };
}

export function valueIn(properties: Property[], id: number): Buffer | undefined {
  const value = properties.find((property) => property.id === id)?.value;
  return Array.isArray(value) ? undefined : value;
}

export function integerIn(properties: Property[], id: number): number | undefined {
  const value = valueIn(properties, id);
  return value && value.length >= 4 ? value.readUInt32LE() : undefined;
}

export function millisecondsOf(fileTime: Buffer): number {
  return Number((fileTime.readBigInt64LE() - UNIX_EPOCH_TICKS) / TICKS_PER_MILLISECOND);
}

/** Null for the times that Outlook writes to mean none, in the years 1601 and 4501. */
export function isoTime(milliseconds: number): string | null {
  const time = new Date(milliseconds);
  return time.getUTCFullYear() > 1601 && time.getUTCFullYear() < 4500 ? time.toISOString() : null;
}

/** A string less the NULs at its end. Other types pass unchanged. */
export function unterminated(value: Buffer, type: number): Buffer {
  const width = characterBytes(type);
  if (width === 0) return value;
  let end = value.length - (value.length % width);
  while (end > 0 && value[end - 1] === 0 && value[end - width] === 0) end -= width;
  return value.subarray(0, end);
}

/** Outlook's CRC-32, which lacks the usual inversions before and after. */
export function checksum(bytes: Buffer): number {
  return bytes.length === 0 ? 0 : ~crc32(bytes, 0xffffffff) >>> 0;
}

/** TNEF and PST hold an OLE object as the bytes of a compound file. Anything else is attached as the bytes it is. */
export function objectAttachment(properties: Property[], bytes: Buffer, cut = false): MapiAttachment {
  const { root: oleObject, fault } = readCompoundFile(bytes);
  if (!cut && !fault)
    return { properties: [...properties, integerProperty(ID.attachMethod, ATTACH_METHOD.ole)], oleObject };
  const data = { id: ID.attachData, type: TYPE.binary, value: bytes, cut };
  return { properties: [...properties, integerProperty(ID.attachMethod, ATTACH_METHOD.byValue), data] };
}
