import { pipeline } from 'node:stream';
import { constants, createGunzip, gunzipSync } from 'node:zlib';
import { extract } from 'tar-stream';
import type { Chunks, Content } from '../../bytes/content.ts';
import { typeBySignature } from '../signatures.ts';
import { type Finding, plausibleTime, ReadLimitPassed, type ReadLimits } from './member.ts';
import { NameDecoder } from './names.ts';
import { streamOfCopies, through, ZLIB_OPTIONS } from './zip-bytes.ts';

/** Enough of a gzip file to hold a tar's first header, and too little to unpack to much. */
const PROBE_BYTES = 4096;
/** The library's types leave these out. Latin-1 gives a name's bytes as they are. */
const TAR_OPTIONS: object = { filenameEncoding: 'latin1', allowUnknownFormat: true };

/** A tar in gzip gives its members, and any other gzip its one file. */
export async function* readGzip(content: Content, name: string, limits: ReadLimits): AsyncGenerator<Finding> {
  const head = await content.read(0, PROBE_BYTES);
  const chunks = (): Chunks => through(content.chunks(), createGunzip(ZLIB_OPTIONS));
  if (typeBySignature(gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH }))?.extension === 'tar') {
    return yield* readTar(chunks(), limits);
  }
  const path = name.trimEnd().replace(/(?<=.)\.(gz|gzip)$/i, '');
  const modifiedAt = plausibleTime(new Date(head.readUInt32LE(4) * 1000));
  yield { type: 'member', path, size: null, modifiedAt, isSkippable: false, chunks };
}

export async function* readTar(source: Chunks, { mostBytes, mostEntries }: ReadLimits): AsyncGenerator<Finding> {
  let failure: unknown;

  // A failure ends the input instead of destroying the streams, which would lose the whole members that they hold.
  async function* limited(): Chunks {
    let bytes = 0;
    try {
      for await (const chunk of source) {
        bytes += chunk.length;
        if (bytes > mostBytes) throw new ReadLimitPassed('mostBytes');
        yield chunk;
      }
    } catch (error) {
      failure = error;
    }
  }

  const tar = extract(TAR_OPTIONS);
  pipeline(streamOfCopies(limited()), tar, () => {});
  const names = new NameDecoder();
  let count = 0;

  async function* chunksOf(entry: AsyncIterable<unknown>): Chunks {
    try {
      yield* entry as Chunks;
    } catch (error) {
      throw failure ?? error;
    }
  }

  try {
    for await (const entry of tar) {
      count += 1;
      if (count > mostEntries) throw new ReadLimitPassed('mostEntries');
      const { type, name, size, mtime, pax } = entry.header;
      const raw = Buffer.from(name, Object(pax).path ? 'utf8' : 'latin1');
      const path = names.learn(raw).decode(raw);
      if (type === 'file' || type === 'contiguous-file') {
        const modifiedAt = plausibleTime(mtime);
        yield { type: 'member', path, size, modifiedAt, isSkippable: false, chunks: () => chunksOf(entry) };
      } else if (type !== 'directory') {
        yield { type: 'special', path };
      }
      entry.resume();
    }
  } catch (error) {
    throw failure ?? error;
  }
  if (failure) throw failure;
}
