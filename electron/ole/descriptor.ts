const COUNT_BYTES = 4;
const NAME_CHARACTERS = 260;
const OFFSET = { flags: 0, attributes: 36, writeTime: 56, sizeHigh: 64, sizeLow: 68, name: 72 };
const HAS = { attributes: 0x4, writeTime: 0x20, size: 0x40 };
const DIRECTORY_ATTRIBUTE = 0x10;
const MILLISECONDS_FROM_1601_TO_1970 = 11_644_473_600_000;

export interface VirtualFile {
  /** The `lindex` that fetches its contents. Folders use up an index too. */
  index: number;
  /** As the source gave it, less the folder that it is listed in. A name, never a path: it may hold `\` and `..`. */
  name: string;
  size?: number;
  modified?: Date;
}

export interface Descriptor {
  files: VirtualFile[];
  /** How many more items the count claims than there are records. */
  missing: number;
}

export interface NameEncoding {
  characterBytes: 1 | 2;
  decode(bytes: Buffer): string;
}

export const WIDE_NAMES: NameEncoding = { characterBytes: 2, decode: (bytes) => bytes.toString('utf16le') };

/** Reads a FILEGROUPDESCRIPTOR. What follows the counted records is the memory block's padding. */
export function parseDescriptor(bytes: Buffer, encoding: NameEncoding): Descriptor {
  if (bytes.length < COUNT_BYTES) throw new Error('its list of files is cut short');
  const recordBytes = OFFSET.name + NAME_CHARACTERS * encoding.characterBytes;
  const claimed = bytes.readUInt32LE(0);
  const count = Math.min(claimed, Math.floor((bytes.length - COUNT_BYTES) / recordBytes));

  const files: VirtualFile[] = [];
  const folders = new Set<string>();
  for (let index = 0; index < count; index++) {
    const start = COUNT_BYTES + index * recordBytes;
    const record = bytes.subarray(start, start + recordBytes);
    const name = readName(record.subarray(OFFSET.name), encoding);
    if (isFolder(record)) folders.add(name.replace(/\\$/, ''));
    else files.push({ index, name, size: readSize(record), modified: readWriteTime(record) });
  }
  for (const file of files) file.name = withoutFolder(file.name, folders) || `Item ${file.index + 1}`;
  return { files, missing: claimed - count };
}

function has(record: Buffer, flag: number): boolean {
  return (record.readUInt32LE(OFFSET.flags) & flag) !== 0;
}

function isFolder(record: Buffer): boolean {
  return has(record, HAS.attributes) && (record.readUInt32LE(OFFSET.attributes) & DIRECTORY_ATTRIBUTE) !== 0;
}

function readName(field: Buffer, { characterBytes, decode }: NameEncoding): string {
  let end = 0;
  while (end < field.length && field.readUIntLE(end, characterBytes) !== 0) end += characterBytes;
  return decode(field.subarray(0, end));
}

function readSize(record: Buffer): number | undefined {
  const size = record.readUInt32LE(OFFSET.sizeHigh) * 2 ** 32 + record.readUInt32LE(OFFSET.sizeLow);
  return has(record, HAS.size) && Number.isSafeInteger(size) ? size : undefined;
}

function readWriteTime(record: Buffer): Date | undefined {
  const ticks = record.readBigUInt64LE(OFFSET.writeTime);
  if (!has(record, HAS.writeTime) || ticks === 0n) return undefined;
  return new Date(Number(ticks / 10_000n) - MILLISECONDS_FROM_1601_TO_1970);
}

function withoutFolder(name: string, folders: Set<string>): string {
  const separator = name.lastIndexOf('\\');
  return separator >= 0 && folders.has(name.slice(0, separator)) ? name.slice(separator + 1) : name;
}
