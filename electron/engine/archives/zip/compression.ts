import { promisify } from 'node:util';
import { constants, deflateRaw, deflateRawSync } from 'node:zlib';
import { freeMemory } from '../../bytes/free-memory.ts';

const COMPRESSED_MEDIA =
  /^(image\/(jpeg|png|gif|webp|avif|hei[cf]|jp2|jxl)$|video\/|audio\/(mpeg|mp4|aac|ogg|opus|flac)$|application\/((.*\+)?zip|gzip|zstd|vnd\.rar|x-(7z-compressed|xz|bzip2))$|application\/vnd\.(openxmlformats|oasis\.opendocument))/;
const SMALLEST_WORTH_DEFLATING = 128;
/** Below this, a trip through the thread pool costs more than the work. */
const SMALL_BYTES = 128 * 1024;
const SAMPLE_BYTES = 4 * 1024;
const SAMPLES = 4;
const WORTHWHILE_RATIO = 0.95;

const deflate = promisify(deflateRaw);

/** Judged by the type and by samples of the first chunk, since deflating noise is slow and saves nothing. */
export function isWorthDeflating(mediaType: string, first: Buffer): boolean {
  if (first.length < SMALLEST_WORTH_DEFLATING || COMPRESSED_MEDIA.test(mediaType)) return false;
  if (first.length < 4 * SAMPLES * SAMPLE_BYTES) return true;
  const step = Math.floor((first.length - SAMPLE_BYTES) / (SAMPLES - 1));
  const sample = Buffer.concat(
    Array.from({ length: SAMPLES }, (_, index) => first.subarray(index * step, index * step + SAMPLE_BYTES)),
  );
  return deflateRawSync(sample, { level: constants.Z_BEST_SPEED }).length < sample.length * WORTHWHILE_RATIO;
}

/** Each chunk is deflated apart and ends on a whole byte, so all cores can work on one file. It may be lent. */
export function deflateChunk(chunk: Buffer, isLast: boolean): Buffer | Promise<Buffer> {
  const finishFlush = isLast ? constants.Z_FINISH : constants.Z_SYNC_FLUSH;
  if (chunk.length < SMALL_BYTES) return deflateRawSync(chunk, { finishFlush, chunkSize: chunk.length + 64 });
  const copy = Buffer.from(chunk);
  return deflate(copy, { finishFlush, chunkSize: chunk.length >> 2 }).finally(() => freeMemory(copy));
}
