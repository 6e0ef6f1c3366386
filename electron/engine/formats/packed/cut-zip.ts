// A ZIP's directory is at its end, so one that is cut short has none. But each member also has a header of its own.

import { createInflateRaw } from 'node:zlib';
import { Entry, parseExtraFields } from 'yauzl';
import type { Chunks, Content } from '../../bytes/content.ts';
import { CUT_SHORT, type Finding, plausibleTime, ReadLimitPassed, type ReadLimits } from './member.ts';
import { NameDecoder } from './names.ts';
import { checked, nameOf } from './zip.ts';
import { DEFLATED, STORED, through, ZipBytes } from './zip-bytes.ts';

const [MEMBER, DIRECTORY, DESCRIPTOR] = ['PK\x03\x04', 'PK\x01\x02', 'PK\x07\x08'];
const HEADER_BYTES = 30;
const SIZES_FOLLOW = 0b1000;
/** With and without a signature, and with sizes of four or eight bytes. */
const DESCRIPTOR_LENGTHS = [12, 16, 20, 24];
const ZIP64_FIELD = 1;
const PIECE_BYTES = 64 * 1024;

/** Reads members from the start for as long as they are whole, and stored or deflated. */
export async function* readCutZip(content: Content, limits: ReadLimits): AsyncGenerator<Finding> {
  const bytes = new ZipBytes(content);
  const names = new NameDecoder();
  const signatureAt = async (position: number): Promise<string> =>
    position + 4 > content.size ? '' : (await bytes.bytes(position, 4)).toString('latin1');
  let position = (await signatureAt(0)) === DESCRIPTOR ? 4 : 0;

  async function* pieces(start: number, end: number): Chunks {
    for (let next = start; next < end; next += PIECE_BYTES) {
      if (next >= content.size) throw new Error(CUT_SHORT);
      yield await bytes.bytes(next, Math.min(PIECE_BYTES, end - next, content.size - next));
    }
  }

  for (let count = 1; (await signatureAt(position)) === MEMBER; count += 1) {
    if (count > limits.mostEntries) throw new ReadLimitPassed('mostEntries');
    const { entry, start } = await headerAt(bytes, position);
    const { compressionMethod, compressedSize } = entry;
    const hasDescriptor = (entry.generalPurposeBitFlag & SIZES_FOLLOW) > 0;
    if (entry.isEncrypted() || (compressionMethod !== STORED && compressionMethod !== DEFLATED)) break;
    // Then only inflating it shows where it ends.
    const isOpenEnded = hasDescriptor && compressionMethod === DEFLATED;
    let end = isOpenEnded ? undefined : start + compressedSize;
    const inflate = createInflateRaw();

    async function statedCrc(): Promise<number> {
      end ??= start + inflate.bytesWritten;
      if (!hasDescriptor) return entry.crc32;
      return (await bytes.bytes((await signatureAt(end)) === DESCRIPTOR ? end + 4 : end, 4)).readUInt32LE();
    }

    const size = hasDescriptor ? null : entry.uncompressedSize;
    let unread = true;
    const chunks = (): Chunks => {
      unread = false;
      const packed = pieces(start, end ?? content.size);
      return checked(compressionMethod === STORED ? packed : through(packed, inflate), size, statedCrc);
    };
    const name = nameOf(entry);
    const path = names.learn(name).decode(name);
    const modifiedAt = plausibleTime(entry.getLastModDate());
    if (!/[/\\]$/.test(path)) yield { type: 'member', path, size, modifiedAt, isSkippable: !isOpenEnded, chunks };
    for await (const chunk of unread && isOpenEnded ? chunks() : []) {
      limits = { ...limits, mostBytes: limits.mostBytes - chunk.length };
      if (limits.mostBytes < 0) throw new ReadLimitPassed('mostBytes');
    }
    inflate.destroy();
    if (end === undefined) break;
    position = end;
    for (const length of hasDescriptor ? DESCRIPTOR_LENGTHS : []) {
      if (position === end && [MEMBER, DIRECTORY].includes(await signatureAt(end + length))) position += length;
    }
  }
  if ((await signatureAt(position)) !== DIRECTORY) throw new Error(`${CUT_SHORT} or damaged`);
}

async function headerAt(bytes: ZipBytes, position: number): Promise<{ entry: Entry; start: number }> {
  const header = await bytes.bytes(position, HEADER_BYTES);
  const [nameLength, extraLength] = [header.readUInt16LE(26), header.readUInt16LE(28)];
  const rest = await bytes.bytes(position + HEADER_BYTES, nameLength + extraLength);
  const extraFields = parseExtraFields(rest.subarray(nameLength));
  const large = extraFields.find(({ id, data }) => id === ZIP64_FIELD && data.length >= 16)?.data;
  const entry = Object.assign(new Entry(), {
    generalPurposeBitFlag: header.readUInt16LE(6),
    compressionMethod: header.readUInt16LE(8),
    lastModFileTime: header.readUInt16LE(10),
    lastModFileDate: header.readUInt16LE(12),
    crc32: header.readUInt32LE(14),
    compressedSize: large ? Number(large.readBigUInt64LE(8)) : header.readUInt32LE(18),
    uncompressedSize: large ? Number(large.readBigUInt64LE(0)) : header.readUInt32LE(22),
    fileNameRaw: rest.subarray(0, nameLength),
    extraFields,
  });
  return { entry, start: position + HEADER_BYTES + rest.length };
}
