import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { IntrayError } from '../../../contract/failure.ts';
import type { Chunks } from '../../bytes/content.ts';
import { sha256Of } from '../../bytes/file-content.ts';
import type { JobProgress } from '../../job-progress.ts';
import { logged } from '../../log.ts';
import { readError } from '../../system-errors.ts';
import type { SourceFile } from '../layout.ts';
import { BAG_CHECKSUM_FILE, BAG_PAYLOAD, CHECKSUM_FILE, MANIFEST_FILE } from '../layout.ts';
import { fileOf, type Manifest, type ManifestRecord } from '../manifest/manifest.ts';
import { badManifest, notAnArchive, readManifest } from '../manifest/read-manifest.ts';

const MANIFEST_CHECKSUM = new RegExp(`([0-9a-f]{64}) [ *](?:${BAG_PAYLOAD})?${MANIFEST_FILE}\\r?\\n`);
const LONGEST_CHECKSUM_LINE = 100;

/** An archive's records, and the bytes of each. It may lie some folders down, as when someone zipped it again. */
export class ArchiveContents {
  #unlistedBySize: Map<number, SourceFile[]> | undefined;
  readonly #unlistedByHash = new Map<string, SourceFile>();

  static async read(found: AsyncIterable<SourceFile>, label: string, progress: JobProgress): Promise<ArchiveContents> {
    const files = new Map<string, SourceFile>();
    for await (const file of found) {
      files.set(file.path, file);
      await progress.advance();
    }
    const manifest = findManifest(files, label);
    const prefix = manifest.path.slice(0, -MANIFEST_FILE.length);

    const hash = createHash('sha256');
    const contents = await readManifest(
      bounded(manifest, (chunk) => hash.update(chunk)),
      label,
      progress,
    );
    const checksums = files.get(prefix + CHECKSUM_FILE) ?? files.get(posix.join(prefix, '..', BAG_CHECKSUM_FILE));
    const listed = checksums && (await listedHashOfManifest(checksums));
    if (listed && listed !== hash.digest('hex')) throw badManifest(label, `it does not match ${checksums.path}`);
    return new ArchiveContents(contents, files, prefix, progress);
  }

  private constructor(
    readonly manifest: Manifest,
    readonly files: ReadonlyMap<string, SourceFile>,
    /** What leads to the manifest: empty, or ending with `/`. */
    readonly prefix: string,
    private readonly progress: JobProgress,
  ) {}

  async find(record: ManifestRecord): Promise<SourceFile | undefined> {
    return this.files.get(this.prefix + fileOf(record)) ?? this.#findRenamed(record);
  }

  /** Never more bytes than the record says. Their hash is the caller's to check. */
  async *chunksOf(record: ManifestRecord): Chunks {
    const file = await this.find(record);
    if (!file) throw missing(fileOf(record));
    if (file.size !== record.size) throw mismatch(fileOf(record));
    for await (const chunk of bounded(file)) {
      yield chunk;
      await this.progress.advance(chunk.length);
    }
  }

  /** Zipping and unzipping garble names that are not ASCII, each tool in its own way. */
  async #findRenamed({ size, sha256 }: ManifestRecord): Promise<SourceFile | undefined> {
    this.#unlistedBySize ??= this.#unlisted();
    for (const file of this.#unlistedBySize.get(size)?.splice(0) ?? []) {
      await sha256Of(bounded(file)).then(
        (hash) => this.#unlistedByHash.set(hash, file),
        logged('reading an unlisted file failed'),
      );
      await this.progress.advance();
    }
    return this.#unlistedByHash.get(sha256);
  }

  #unlisted(): Map<number, SourceFile[]> {
    const listed = new Set(this.manifest.records.map((record) => this.prefix + fileOf(record)));
    const bySize = new Map<number, SourceFile[]>();
    for (const file of this.files.values()) {
      if (!listed.has(file.path) && !bySize.get(file.size)?.push(file)) bySize.set(file.size, [file]);
    }
    return bySize;
  }
}

export function missing(path: string): IntrayError {
  return new IntrayError('not-found', `${path} is missing from the archive. Use another copy.`);
}

export function mismatch(path: string): IntrayError {
  return new IntrayError(
    'hash-mismatch',
    `${path} has changed since it was exported. Use another copy of the archive.`,
  );
}

/** The outermost, since an item may have that name too. */
function findManifest(files: Map<string, SourceFile>, label: string): SourceFile {
  const depthOf = ({ path }: SourceFile): number =>
    path.split('/').length - Number(`/${path}`.endsWith(`/${BAG_PAYLOAD}${MANIFEST_FILE}`));
  const [first, second] = [...files.values()]
    .filter(({ path }) => posix.basename(path) === MANIFEST_FILE)
    .sort((one, other) => depthOf(one) - depthOf(other));
  if (!first) throw notAnArchive(label);
  if (!second || depthOf(second) > depthOf(first)) return first;
  const message = `${label} holds several archives, such as ${first.path} and ${second.path}. Import each by itself.`;
  throw new IntrayError('refused', message);
}

async function listedHashOfManifest(checksums: SourceFile): Promise<string | undefined> {
  let tail = '';
  for await (const chunk of bounded(checksums)) {
    tail = tail.slice(-LONGEST_CHECKSUM_LINE) + chunk.toString('latin1');
    const listed = tail.includes(MANIFEST_FILE) && MANIFEST_CHECKSUM.exec(tail);
    if (listed) return listed[1];
  }
  return undefined;
}

/** A ZIP can hold far more than it says it does. */
export async function* bounded(file: SourceFile, onChunk?: (chunk: Buffer) => void): Chunks {
  let left = file.size;
  try {
    for await (const chunk of file.chunks()) {
      left -= chunk.length;
      if (left < 0) throw mismatch(file.path);
      onChunk?.(chunk);
      yield chunk;
    }
  } catch (error) {
    throw readError(error, file.path);
  }
}
