import { crc32 } from 'node:zlib';

/** Outlook's CRC-32, which lacks the usual inversions before and after. */
export function checksum(bytes: Buffer): number {
  return bytes.length === 0 ? 0 : ~crc32(bytes, 0xffffffff) >>> 0;
}
