// biome-ignore-all lint/suspicious/noControlCharactersInRegex: packets are bytes
// Encrypted files that Intray can name, but not open.

import { decodeSavedText } from '../bytes/unicode.ts';

export interface OtherCipher {
  name: string;
  /** What does open it. */
  program: string;
}

const OPENPGP: OtherCipher = { name: 'OpenPGP', program: 'GnuPG, Kleopatra or another OpenPGP program' };
const AGE: OtherCipher = { name: 'age', program: 'the age program' };

/** By tag, how a packet with a session key starts in RFC 9580: a version, and soon after it an algorithm's number. */
const KEY_PACKETS: Record<number, RegExp> = {
  1: /^(\x03.{8}[\x01\x02\x10\x12\x19\x1a]|\x06[\0\x15\x21])/s,
  3: /^(\x04[\x01-\x0d][\0-\x04]|\x05[\x07-\x0d][\x01-\x03]|\x06.[\x07-\x0d][\x01-\x03])/s,
};
/** The oldest kind of data has no version. */
const DATA_PACKETS: Record<number, RegExp> = { 9: /^/, 18: /^[\x01\x02]/, 20: /^\x01/ };
const MARKER_PACKET = 10;

/** Reaches past the keys of all recipients, which take about 500 bytes each. */
export const OTHER_CIPHER_HEAD_BYTES = 32 * 1024;

export function otherCipherOf(head: Buffer): OtherCipher | undefined {
  const text = decodeSavedText(head.subarray(0, 128)).trimStart();
  if (/^(age-encryption\.org\/v\d|-----BEGIN AGE ENCRYPTED FILE-----)/.test(text)) return AGE;
  return text.startsWith('-----BEGIN PGP MESSAGE-----') || isOpenPgp(head) ? OPENPGP : undefined;
}

/** Session keys and then data. The first packet alone would match random bytes too often. */
function isOpenPgp(head: Buffer): boolean {
  let keys = 0;
  for (let packet = packetAt(head, 0); packet; packet = packetAt(head, packet.end)) {
    const { tag, body } = packet;
    const start = head.toString('latin1', body, Math.min(body + 10, packet.end));
    if (KEY_PACKETS[tag]?.test(start)) keys += 1;
    else if (tag !== MARKER_PACKET || start !== 'PGP') return keys > 0 && (DATA_PACKETS[tag]?.test(start) ?? false);
  }
  return false;
}

function packetAt(bytes: Buffer, start: number): { tag: number; body: number; end: number } | undefined {
  if (start + 6 > bytes.length) return undefined;
  const [first = 0, second = 0, third = 0] = bytes.subarray(start);
  if (first < 0x80) return undefined;
  const packet = (tag: number, headerBytes: number, length: number) => ({
    tag,
    body: start + headerBytes,
    end: start + headerBytes + length,
  });
  if (first < 0xc0) {
    const lengthBytes = [1, 2, 4, 0][first & 3] ?? 0;
    const length = lengthBytes ? bytes.readUIntBE(start + 1, lengthBytes) : bytes.length;
    return packet((first >> 2) & 15, 1 + lengthBytes, length);
  }
  const tag = first & 63;
  if (second < 192) return packet(tag, 2, second);
  if (second < 224) return packet(tag, 3, (second - 192) * 256 + third + 192);
  return second < 255 ? packet(tag, 2, bytes.length) : packet(tag, 6, bytes.readUInt32BE(start + 2));
}
