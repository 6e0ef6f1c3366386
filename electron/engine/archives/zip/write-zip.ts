import { promisify } from 'node:util';
import { constants, crc32, deflateRaw, deflateRawSync } from 'node:zlib';
import { CHUNK_BYTES, type Chunks, freeMemory } from '../../bytes/content.ts';
import type { ArchiveFile } from '../layout.ts';
import { Listing } from '../listing.ts';
import { dataDescriptor, directoryRecord, endRecords, localHeader, type ZipEntry } from './zip-records.ts';

const COMPRESSED_MEDIA =
  /^(image\/(jpeg|png|gif|webp|avif|hei[cf]|jp2|jxl)$|video\/|audio\/(mpeg|mp4|aac|ogg|opus|flac)$|application\/((.*\+)?zip|gzip|zstd|vnd\.rar|x-(7z-compressed|xz|bzip2))$|application\/vnd\.(openxmlformats|oasis\.opendocument))/;
const SMALLEST_WORTH_DEFLATING = 128;
/** Below this, a trip through the thread pool costs more than the work. */
const SMALL_BYTES = 128 * 1024;
const SAMPLE_BYTES = 4 * 1024;
const SAMPLES = 4;
const WORTHWHILE_RATIO = 0.95;
const LONGEST_PLAIN_BLOCK = 0xffff;

const deflate = promisify(deflateRaw);

// yazl is not used because it keeps every entry and searches them all for each new one, on one core.

const PIECES_AHEAD = 64;
const BYTES_AHEAD = 8 * CHUNK_BYTES;

/** One chunk of a file, as the ZIP holds it. */
interface Piece {
  entry: ZipEntry;
  isFirst: boolean;
  isLast: boolean;
  /** Before compression. */
  size: number;
  data: Buffer | Promise<Buffer>;
  /** The data is the source's own chunk, so it must be written before the next is read. */
  lent: boolean;
}

/** A ZIP file with UTF-8 names, and ZIP64 where it needs it. It is written in one pass, with no seeking. */
export async function* writeZip(files: AsyncIterable<ArchiveFile>): Chunks {
  const directory = new Listing();
  let count = 0;
  let offset = 0;
  for await (const { entry, isFirst, isLast, data, lent } of readAhead(piecesOf(files))) {
    const bytes = await data;
    const parts = lent && entry.deflated ? plainBlocks(bytes, isLast) : [bytes];
    for (const { length } of parts) entry.storedSize += length;
    if (isFirst) entry.offset = offset;
    if (isFirst) parts.unshift(localHeader(entry));
    if (isLast && entry.streamed) parts.push(dataDescriptor(entry));
    for (const part of parts) {
      offset += part.length;
      yield part;
    }
    if (!lent) freeMemory(bytes);
    if (isLast) {
      directory.append(directoryRecord(entry));
      count += 1;
    }
  }
  yield* directory.chunks();
  yield endRecords(count, directory.size, offset);
}

async function* piecesOf(files: AsyncIterable<ArchiveFile>): AsyncGenerator<Piece> {
  for await (const { path, size, modified, mediaType, chunks } of files) {
    const name = Buffer.from(path);
    const entry: ZipEntry = {
      name,
      modified,
      size,
      deflated: false,
      streamed: false,
      storedSize: 0,
      crc: 0,
      offset: 0,
    };
    let done = 0;
    let compresses = false;
    for await (const chunk of chunks) {
      if (chunk.length === 0) continue;
      const isFirst = done === 0;
      done += chunk.length;
      const isLast = done === size;
      if (isFirst) {
        compresses = isWorthDeflating(mediaType, chunk);
        entry.streamed = !isLast;
        // A reader that goes front to back, such as Java's, finds the end of a streamed entry only if it is deflated.
        entry.deflated = compresses || entry.streamed;
      }
      entry.crc = crc32(chunk, entry.crc);
      const lent = !compresses && entry.streamed;
      const data = compresses ? deflateChunk(chunk, isLast) : lent ? chunk : Buffer.from(chunk);
      yield { entry, isFirst, isLast, size: chunk.length, data, lent };
    }
    if (size === 0) yield { entry, isFirst: true, isLast: true, size, data: Buffer.alloc(0), lent: true };
  }
}

/** Keeps some pieces waiting, so that several are being compressed at once. */
async function* readAhead(pieces: AsyncIterable<Piece>): AsyncGenerator<Piece> {
  const waiting: Piece[] = [];
  let bytes = 0;
  for await (const piece of pieces) {
    waiting.push(piece);
    bytes += piece.size;
    while (piece.lent || waiting.length > PIECES_AHEAD || bytes > BYTES_AHEAD) {
      const oldest = waiting.shift();
      if (!oldest) break;
      bytes -= oldest.size;
      yield oldest;
    }
  }
  yield* waiting;
}

/** Judged by the type and by samples of the first chunk, since deflating noise is slow and saves nothing. */
function isWorthDeflating(mediaType: string, first: Buffer): boolean {
  if (first.length < SMALLEST_WORTH_DEFLATING || COMPRESSED_MEDIA.test(mediaType)) return false;
  if (first.length < 4 * SAMPLES * SAMPLE_BYTES) return true;
  const step = Math.floor((first.length - SAMPLE_BYTES) / (SAMPLES - 1));
  const sample = Buffer.concat(
    Array.from({ length: SAMPLES }, (_, index) => first.subarray(index * step, index * step + SAMPLE_BYTES)),
  );
  return deflateRawSync(sample, { level: constants.Z_BEST_SPEED }).length < sample.length * WORTHWHILE_RATIO;
}

/** A chunk as deflate's uncompressed blocks (RFC 1951, 3.2.4), which takes no work and copies nothing. */
function plainBlocks(chunk: Buffer, isLast: boolean): Buffer[] {
  const parts: Buffer[] = [];
  for (let start = 0; start < chunk.length; start += LONGEST_PLAIN_BLOCK) {
    const block = chunk.subarray(start, start + LONGEST_PLAIN_BLOCK);
    const header = Buffer.allocUnsafe(5);
    header.writeUInt8(Number(isLast && start + block.length === chunk.length));
    header.writeUInt16LE(block.length, 1);
    header.writeUInt16LE(LONGEST_PLAIN_BLOCK - block.length, 3);
    parts.push(header, block);
  }
  return parts;
}

/** Each chunk is deflated apart and ends on a whole byte, so all cores can work on one file. It may be lent. */
function deflateChunk(chunk: Buffer, isLast: boolean): Buffer | Promise<Buffer> {
  const finishFlush = isLast ? constants.Z_FINISH : constants.Z_SYNC_FLUSH;
  if (chunk.length < SMALL_BYTES) return deflateRawSync(chunk, { finishFlush, chunkSize: chunk.length + 64 });
  const copy = Buffer.from(chunk);
  return deflate(copy, { finishFlush, chunkSize: chunk.length >> 2 }).finally(() => freeMemory(copy));
}
