import type { Part } from '../format.ts';
import { typeBySignature } from '../signatures.ts';

/** A file that exists only to carry one other: a signed document, or one of the ways in which Macs send a file. */
export type Wrapper = 'signed' | 'applefile' | 'binhex' | 'macbinary';

/** How much of a file `wrapperOf` looks at. */
export const WRAPPER_HEAD_BYTES = 512;

const BY_EXTENSION: Record<string, Wrapper> = { p7m: 'signed', applefile: 'applefile', hqx: 'binhex' };
const MAC_BINARY = { headerBytes: 128, zeros: [0, 74, 82], crc: 124, unusedInFirstVersion: 101, longestName: 63 };

/** Whether a stored file is worth a look with `wrapperOf`. */
export function mayBeWrapper({ name, mediaType }: Pick<Part, 'name' | 'mediaType'>): boolean {
  return (
    /^application\/(?:pkcs7-(?:mime|signature)|applefile|mac-binhex40|x-macbinary)$/.test(mediaType ?? '') ||
    /\.(?:p7m|hqx)$/i.test(name)
  );
}

/** The name and the declared type count only where the bytes are nothing known. */
export function wrapperOf(
  head: Buffer,
  { name, mediaType = '' }: Pick<Part, 'name' | 'mediaType'>,
): Wrapper | undefined {
  const type = typeBySignature(head);
  if (type) return BY_EXTENSION[type.extension];
  if (isMacBinary(head)) return 'macbinary';
  if (head.length === 0) return undefined;
  if (mediaType.includes('binhex') || /\.hqx$/i.test(name)) return 'binhex';
  // Markup under this name has been taken out of its signature already, and mail is read as mail.
  const isOpenText = /^\W{0,8}<[?\w]|^[\w-]+: /.test(head.toString('latin1', 0, 80));
  return /\.p7m$/i.test(name) && !isOpenText ? 'signed' : undefined;
}

/** It has no signature. The later versions have a checksum of the header, and the first leaves that area empty. */
export function isMacBinary(head: Buffer): boolean {
  const { headerBytes, zeros, crc, unusedInFirstVersion, longestName } = MAC_BINARY;
  const nameLength = head[1] ?? 0;
  if (head.length < headerBytes || nameLength < 1 || nameLength > longestName) return false;
  if (zeros.some((offset) => head[offset] !== 0)) return false;
  const isLegible = (start: number, length: number): boolean =>
    head.subarray(start, start + length).every((byte) => byte >= 0x20);
  if (!isLegible(2, nameLength)) return false;
  if (crc16(head.subarray(0, crc)) === head.readUInt16BE(crc)) return true;
  // The file's type and creator are four letters each.
  return isLegible(65, 8) && head.subarray(unusedInFirstVersion, headerBytes).every((byte) => byte === 0);
}

const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 8;
  for (let bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? (crc << 1) ^ 0x1021 : crc << 1;
  return crc;
});

/** CRC-16/XMODEM, which MacBinary and BinHex use. */
export function crc16(bytes: Buffer): number {
  return bytes.reduce((crc, byte) => ((crc << 8) & 0xffff) ^ (CRC_TABLE[(crc >> 8) ^ byte] ?? 0), 0);
}
