import { pipeline, Readable, type Transform } from 'node:stream';
import { createInflateRaw, inflateRawSync } from 'node:zlib';
import { type Entry, fromRandomAccessReaderPromise, RandomAccessReader, type ZipFile } from 'yauzl';
import { CHUNK_BYTES, type Chunks, type Content } from '../../bytes/content.ts';

export const STORED = 0;
export const DEFLATED = 8;

/** Far smaller than the entry, of which there may be millions. */
export type Place = Pick<
  Entry,
  'relativeOffsetOfLocalHeader' | 'compressedSize' | 'uncompressedSize' | 'compressionMethod'
>;

export function placeOf(entry: Entry): Place {
  const { relativeOffsetOfLocalHeader, compressedSize, uncompressedSize, compressionMethod } = entry;
  return { relativeOffsetOfLocalHeader, compressedSize, uncompressedSize, compressionMethod };
}

/** Serves the many small reads of a ZIP from one large one, since each may be a request to a server. */
export class ZipBytes extends RandomAccessReader {
  #start = 0;
  #held: Buffer = Buffer.alloc(0);

  constructor(readonly content: Content) {
    super();
  }

  /** Names are left as bytes, since many tools do not say how theirs are written. */
  openDirectory(): Promise<ZipFile> {
    return fromRandomAccessReaderPromise(this, this.content.size, { autoClose: false, decodeStrings: false });
  }

  /** Of an entry that is stored or deflated. */
  async *chunksOf(zip: ZipFile, place: Place): Chunks {
    const { compressedSize, uncompressedSize, compressionMethod } = place;
    const { fileDataStart: start } = await zip.readLocalFileHeaderPromise(place as Entry, { minimal: true });
    if (Math.max(compressedSize, uncompressedSize) <= CHUNK_BYTES) {
      const bytes = await this.bytes(start, compressedSize);
      yield compressionMethod === STORED ? bytes : inflateRawSync(bytes, { maxOutputLength: uncompressedSize + 1 });
    } else {
      const chunks = this.content.chunks(start, start + compressedSize);
      yield* compressionMethod === STORED ? chunks : through(chunks, createInflateRaw(ZLIB_OPTIONS));
    }
  }

  async bytes(position: number, length: number): Promise<Buffer> {
    if (position < this.#start || position + length > this.#start + this.#held.length) {
      this.#held = await this.content.read(position, Math.max(length, CHUNK_BYTES));
      this.#start = position;
    }
    if (position + length > this.#start + this.#held.length) throw new Error('it ends too soon');
    return this.#held.subarray(position - this.#start, position - this.#start + length);
  }

  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null) => void,
  ): void {
    this.bytes(position, length)
      .then((bytes) => bytes.copy(buffer, offset))
      .then(() => done(null), done);
  }
}

export const ZLIB_OPTIONS = { chunkSize: CHUNK_BYTES / 4 };

/** A stream keeps the chunks that it is given, which are only lent. */
export function streamOfCopies(chunks: Chunks): Readable {
  async function* copies(): Chunks {
    for await (const chunk of chunks) yield Buffer.from(chunk);
  }
  return Readable.from(copies(), { highWaterMark: 1 });
}

/** Errors reach whoever reads the result. */
export function through(chunks: Chunks, transform: Transform): Chunks {
  return pipeline(streamOfCopies(chunks), transform, () => {});
}
