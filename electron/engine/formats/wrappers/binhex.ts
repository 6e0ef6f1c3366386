// BinHex 4.0 (RFC 1741): a header and two forks, each with a checksum, run-length coded, six bits to a character.

import { LIMITS } from '../../limits.ts';
import { type MacFile, macName } from './mac-files.ts';
import { crc16 } from './signs.ts';

const MARKER = '(This file must be converted with BinHex';
const ALPHABET = '!"#$%&\'()*+,-012345689@ABCDEFGHIJKLMNPQRSTUVXYZ[`abcdefhijklmpqr';
const SEXTETS = Int8Array.from({ length: 256 }, (_, code) => ALPHABET.indexOf(String.fromCharCode(code)));
const [LF, CR, COLON, RUN] = [0x0a, 0x0d, 0x3a, 0x90];
const CRC_BYTES = 2;
/** Counted from the end of the name. */
const HEADER = { dataLength: 11, resourceLength: 15, crc: 19 };

/** Undefined if not even its header is sound. */
export function readBinHex(text: Buffer): MacFile | undefined {
  const opening = openingColon(text, Math.max(0, text.indexOf(MARKER)));
  if (opening < 0) return undefined;
  const packed = decodeSextets(text.subarray(opening + 1, closingColon(text, opening)));
  // Measured first, so that nothing is allocated on the header's word.
  const size = expandRuns(packed);
  if (size > LIMITS.messageBytesInMemory) return undefined;
  const bytes = Buffer.allocUnsafe(size);
  expandRuns(packed, bytes);

  const holds = (start: number, end: number): boolean =>
    end + CRC_BYTES <= size && crc16(bytes.subarray(start, end)) === bytes.readUInt16BE(end);
  const nameEnd = 1 + (bytes[0] ?? 0);
  if (nameEnd === 1 || !holds(0, nameEnd + HEADER.crc)) return undefined;
  const dataStart = nameEnd + HEADER.crc + CRC_BYTES;
  const dataEnd = dataStart + bytes.readUInt32BE(nameEnd + HEADER.dataLength);
  const resourceStart = dataEnd + CRC_BYTES;
  return {
    name: macName(bytes.subarray(1, nameEnd)),
    data: bytes.subarray(dataStart, dataEnd),
    resources: bytes.subarray(resourceStart, resourceStart + bytes.readUInt32BE(nameEnd + HEADER.resourceLength)),
    isWhole: holds(dataStart, dataEnd),
  };
}

/** Sorts a plain body into its text and the BinHex files that were pasted into it. */
export function splitBinHex(body: Buffer): { text: Buffer; files: Buffer[] } {
  const texts: Buffer[] = [];
  const files: Buffer[] = [];
  let textStart = 0;
  for (let marker = body.indexOf(MARKER); marker >= 0; marker = body.indexOf(MARKER, Math.max(marker + 1, textStart))) {
    const follows = /^[^\r\n]*\s+:/.exec(body.toString('latin1', marker, marker + 100));
    if (!follows || (marker > 0 && body[marker - 1] !== LF)) continue;
    texts.push(body.subarray(textStart, marker));
    textStart = closingColon(body, marker + follows[0].length - 1) + 1;
    files.push(body.subarray(marker, textStart));
  }
  return { text: files.length > 0 ? Buffer.concat([...texts, body.subarray(textStart)]) : body, files };
}

function openingColon(text: Buffer, from: number): number {
  let colon = text.indexOf(COLON, from);
  while (colon > 0 && text[colon - 1] !== LF && text[colon - 1] !== CR) colon = text.indexOf(COLON, colon + 1);
  return colon;
}

function closingColon(text: Buffer, opening: number): number {
  const colon = text.indexOf(COLON, opening + 1);
  return colon < 0 ? text.length : colon;
}

function decodeSextets(text: Buffer): Buffer {
  const output = Buffer.allocUnsafe(Math.ceil(text.length * 0.75));
  let [written, bits, bitCount] = [0, 0, 0];
  for (const character of text) {
    const value = SEXTETS[character] ?? -1;
    if (value < 0) continue;
    bits = (bits << 6) | value;
    bitCount += 6;
    if (bitCount < 8) continue;
    bitCount -= 8;
    output[written++] = bits >> bitCount;
  }
  return output.subarray(0, written);
}

/** Gives the expanded length. After the mark comes how often the last byte stands in all, or 0 for the mark itself. */
function expandRuns(packed: Buffer, output?: Buffer): number {
  let [written, last] = [0, 0];
  for (let read = 0; read < packed.length; read++) {
    const byte = packed[read] ?? 0;
    const count = byte === RUN ? (packed[++read] ?? 0) : 0;
    if (count > 0) {
      output?.fill(last, written, written + count - 1);
      written += count - 1;
    } else {
      last = byte;
      if (output) output[written] = byte;
      written += 1;
    }
  }
  return written;
}
