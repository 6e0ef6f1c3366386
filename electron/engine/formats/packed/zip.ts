import { crc32 } from 'node:zlib';
import { type Entry, getFileNameLowLevel } from 'yauzl';
import type { Chunks, Content } from '../../bytes/content.ts';
import { type Finding, plausibleTime, type ReadLimits } from './member.ts';
import { NameDecoder } from './names.ts';
import { type Place, placeOf, ZipBytes } from './zip-bytes.ts';

const UNICODE_PATH_FIELD = 0x7075;
const SHORTEST_LOCAL_HEADER = 30;
const UNIX_HOSTS = [3, 19];
const UNIX_TYPE = { mask: 0o170000, folder: 0o040000, link: 0o120000 };

/** What shows a document or a program that has lost the name which would tell. */
const PACKAGE_MARK =
  /^(\[Content_Types\]\.xml|mimetype|META-INF\/MANIFEST\.MF|AndroidManifest\.xml|Index\/Document\.iwa)$/;

interface Listed extends Place {
  /** One character to a byte, which takes less memory than a buffer. */
  name: string;
  crc: number;
  modifiedAt: Date | null;
  unixType: number;
}

/** A ZIP whose directory can be read. */
export interface ZipDirectory {
  isPackage: boolean;
  /** Every entry is stored or deflated, and none has a password. Only then can `read` unpack them. */
  isOrdinary: boolean;
  /** Not one file can be read without a password. */
  isWhollyLocked: boolean;
  /** Entries that share their bytes, which is how a small ZIP is made to fill a disk. */
  hasOverlaps: boolean;
  read(): AsyncGenerator<Finding>;
}

/** Rejects if the directory is missing or damaged. */
export async function readZipDirectory(content: Content, { mostEntries }: ReadLimits): Promise<ZipDirectory> {
  const bytes = new ZipBytes(content);
  const zip = await bytes.openDirectory();
  const names = new NameDecoder();
  const entries: Listed[] = [];
  let isOrdinary = true;
  let [hasPlainFile, hasLockedFile] = [false, false];
  for await (const entry of zip.entryCount > mostEntries ? [] : zip.eachEntry()) {
    const name = nameOf(entry);
    names.learn(name);
    isOrdinary &&= entry.canDecodeFileData();
    hasPlainFile ||= !entry.isEncrypted() && !name.toString('latin1').endsWith('/');
    hasLockedFile ||= entry.isEncrypted();
    entries.push({
      ...placeOf(entry),
      name: name.toString('latin1'),
      crc: entry.crc32,
      modifiedAt: plausibleTime(entry.getLastModDate()),
      unixType: UNIX_HOSTS.includes(entry.versionMadeBy >> 8)
        ? (entry.externalFileAttributes >>> 16) & UNIX_TYPE.mask
        : 0,
    });
  }

  async function* read(): AsyncGenerator<Finding> {
    const total = entries.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0);
    yield { type: 'listing', entries: zip.entryCount, bytes: total };
    for (const entry of entries) {
      const { uncompressedSize: size, modifiedAt, unixType, crc } = entry;
      const path = names.decode(Buffer.from(entry.name, 'latin1'));
      if (size === 0 && (/[/\\]$/.test(path) || unixType === UNIX_TYPE.folder)) continue;
      const chunks = (): Chunks => checked(bytes.chunksOf(zip, entry), size, () => crc);
      if (unixType === UNIX_TYPE.link) yield { type: 'special', path };
      else yield { type: 'member', path, size, modifiedAt, isSkippable: true, chunks };
    }
  }

  const isPackage = entries.some(({ name }) => PACKAGE_MARK.test(name));
  return {
    isPackage,
    isOrdinary,
    isWhollyLocked: hasLockedFile && !hasPlainFile,
    hasOverlaps: hasOverlaps(entries),
    read,
  };
}

/** In UTF-8 if the entry has that form beside the old one. */
export function nameOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): Buffer {
  if (!extraFields.some(({ id }) => id === UNICODE_PATH_FIELD)) return fileNameRaw;
  return Buffer.from(getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false));
}

/** The checksum is asked for at the end, since it may follow the bytes. */
export async function* checked(chunks: Chunks, size: number | null, crc: () => number | Promise<number>): Chunks {
  let [count, sum] = [0, 0];
  for await (const chunk of chunks) {
    count += chunk.length;
    if (count > (size ?? count)) throw new Error('it is larger than the archive says');
    sum = crc32(chunk, sum);
    yield chunk;
  }
  if (count !== (size ?? count) || sum !== (await crc())) throw new Error('its checksum is wrong');
}

function hasOverlaps(entries: Listed[]): boolean {
  let end = 0;
  for (const entry of entries.toSorted((a, b) => a.relativeOffsetOfLocalHeader - b.relativeOffsetOfLocalHeader)) {
    if (entry.compressedSize === 0) continue;
    if (entry.relativeOffsetOfLocalHeader < end) return true;
    end = entry.relativeOffsetOfLocalHeader + SHORTEST_LOCAL_HEADER + entry.compressedSize;
  }
  return false;
}
