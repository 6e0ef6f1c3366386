interface RecordSpec {
  /** Bytes are written as they are; text is written as UTF-16. */
  name: string | Buffer;
  size?: number | bigint;
  modified?: Date;
  attributes?: number;
  /** Replaces the flags that the fields above would set. */
  flags?: number;
}

export const FOLDER = 0x10;

/** A FileGroupDescriptorW, or with `ansi` a FileGroupDescriptor. What no field covers is garbage, as it may be in life. */
export function buildDescriptor(records: RecordSpec[], { ansi = false, count = records.length } = {}): Buffer {
  const header = Buffer.alloc(4);
  header.writeUInt32LE(count);
  return Buffer.concat([header, ...records.map((record) => buildRecord(record, ansi ? 332 : 592))]);
}

function buildRecord({ name, size, modified, attributes, flags }: RecordSpec, length: number): Buffer {
  const record = Buffer.alloc(length, 0x11);
  const implied = (attributes === undefined ? 0 : 0x4) | (modified ? 0x20 : 0) | (size === undefined ? 0 : 0x40);
  record.writeUInt32LE(flags ?? implied, 0);
  if (attributes !== undefined) record.writeUInt32LE(attributes, 36);
  if (modified) record.writeBigUInt64LE(BigInt(modified.getTime() - Date.UTC(1601, 0)) * 10_000n, 56);
  if (size !== undefined) {
    record.writeUInt32LE(Number(BigInt(size) >> 32n), 64);
    record.writeUInt32LE(Number(BigInt(size) & 0xffffffffn), 68);
  }
  Buffer.concat([typeof name === 'string' ? Buffer.from(name, 'utf16le') : name, Buffer.alloc(2)]).copy(record, 72);
  return record;
}
