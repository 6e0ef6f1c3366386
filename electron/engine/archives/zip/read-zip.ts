import { pipeline, Readable } from 'node:stream';
import { createInflateRaw, inflateRawSync } from 'node:zlib';
import { type Entry, fromRandomAccessReaderPromise, RandomAccessReader, type ZipFile } from 'yauzl';
import { IntrayError, messageOf } from '../../../contract/failure.ts';
import { CHUNK_BYTES, type Chunks, type Content } from '../../bytes/content.ts';
import { isDiskFault, readError } from '../../system-errors.ts';
import type { SourceFile } from '../layout.ts';

const STORED = 0;

type Place = Pick<Entry, 'relativeOffsetOfLocalHeader' | 'compressedSize' | 'uncompressedSize' | 'compressionMethod'>;

/** Serves the many small reads of a ZIP from one large one, since each may be a request to a server. */
class Reader extends RandomAccessReader {
  #start = 0;
  #held: Buffer = Buffer.alloc(0);

  constructor(readonly content: Content) {
    super();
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

/** Read one file at a time. */
export async function* readZip(content: Content, label: string): AsyncGenerator<SourceFile> {
  const reader = new Reader(content);
  try {
    // Names are decoded here: tools write UTF-8 without saying so, and a file whose name is garbled is found by its hash.
    const zip = await fromRandomAccessReaderPromise(reader, content.size, { autoClose: false, decodeStrings: false });
    for await (const entry of zip.eachEntry()) {
      const path = entry.fileNameRaw.toString().replaceAll('\\', '/');
      if (path.endsWith('/')) continue;
      if (!entry.canDecodeFileData()) {
        const message = `${label} has a password or an unusual kind of compression. Unpack it, and import the folder.`;
        throw new IntrayError('refused', message);
      }
      yield sourceFile(zip, reader, path, entry);
    }
  } catch (error) {
    throw explained(error, `${label} is not a whole ZIP file. Check that it was copied to its end`);
  }
}

function sourceFile(zip: ZipFile, reader: Reader, path: string, entry: Entry): SourceFile {
  // Far smaller than the entry, of which there may be millions.
  const { relativeOffsetOfLocalHeader, compressedSize, uncompressedSize, compressionMethod } = entry;
  const place = { relativeOffsetOfLocalHeader, compressedSize, uncompressedSize, compressionMethod };
  return { path, size: uncompressedSize, chunks: () => chunksOf(zip, reader, path, place) };
}

async function* chunksOf(zip: ZipFile, reader: Reader, path: string, place: Place): Chunks {
  const { compressedSize, uncompressedSize, compressionMethod } = place;
  try {
    const { fileDataStart: start } = await zip.readLocalFileHeaderPromise(place as Entry, { minimal: true });
    if (Math.max(compressedSize, uncompressedSize) <= CHUNK_BYTES) {
      const bytes = await reader.bytes(start, compressedSize);
      yield compressionMethod === STORED ? bytes : inflateRawSync(bytes, { maxOutputLength: uncompressedSize + 1 });
    } else {
      const chunks = reader.content.chunks(start, start + compressedSize);
      yield* compressionMethod === STORED ? chunks : inflated(chunks);
    }
  } catch (error) {
    throw explained(error, `${path} is damaged in the archive. Use another copy`);
  }
}

function inflated(chunks: Chunks): Chunks {
  async function* copies(): Chunks {
    for await (const chunk of chunks) yield Buffer.from(chunk);
  }
  // Errors reach whoever reads the last stream.
  return pipeline(
    Readable.from(copies(), { highWaterMark: 1 }),
    createInflateRaw({ chunkSize: CHUNK_BYTES / 4 }),
    () => {},
  );
}

function explained(error: unknown, damage: string): IntrayError {
  if (error instanceof IntrayError || isDiskFault(error)) return readError(error, 'The archive');
  return new IntrayError('damaged', `${damage} (${messageOf(error).split('.')[0]}).`, { cause: error });
}
