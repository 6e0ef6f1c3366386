import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { IntrayError } from '../../../contract/failure.ts';
import type { Chunks } from '../../bytes/content.ts';
import { sha256Of } from '../../bytes/file-content.ts';
import { ScratchMap } from '../../catalogue/sqlite/scratch-map.ts';
import type { JobProgress } from '../../job-progress.ts';
import { logged } from '../../log.ts';
import { readError } from '../../system-errors.ts';
import type { SourceFile, SourceFiles } from '../layout.ts';
import { BAG_CHECKSUM_FILE, BAG_PAYLOAD, CHECKSUM_FILE, MANIFEST_FILE } from '../layout.ts';
import { fileOf, type ManifestRecord } from '../manifest/manifest.ts';
import { badManifest, Manifest, notAnArchive } from '../manifest/read-manifest.ts';

const MANIFEST_CHECKSUM = new RegExp(`([0-9a-f]{64}) [ *](?:${BAG_PAYLOAD})?${MANIFEST_FILE}\\r?\\n`);
const LONGEST_CHECKSUM_LINE = 100;

/** An archive's records, and the bytes of each. It may lie some folders down, as when someone zipped it again. */
export class ArchiveContents {
  readonly manifest = new Manifest();
  /** By path. */
  readonly files = new ScratchMap<SourceFile>();
  /** What leads to the manifest: empty, or ending with `/`. */
  prefix = '';
  /** The files that no record names, grouped by size, until they are hashed. */
  #unlisted: ScratchMap<SourceFile> | undefined;
  readonly #unlistedByHash = new ScratchMap<SourceFile>();

  static async lend<T>(
    source: SourceFiles,
    label: string,
    progress: JobProgress,
    use: (archive: ArchiveContents) => Promise<T>,
  ): Promise<T> {
    const archive = new ArchiveContents(source, progress);
    try {
      await archive.#read(label);
      return await use(archive);
    } finally {
      for (const map of [archive.manifest, archive.files, archive.#unlisted, archive.#unlistedByHash]) map?.clear();
    }
  }

  private constructor(
    private readonly source: SourceFiles,
    private readonly progress: JobProgress,
  ) {}

  async find(record: ManifestRecord): Promise<SourceFile | undefined> {
    return this.files.get(this.prefix + fileOf(record)) ?? this.#findRenamed(record);
  }

  /** Never more bytes than the record says. Their hash is the caller's to check. */
  async *chunksOf(record: ManifestRecord, found?: SourceFile): Chunks {
    const file = found ?? (await this.find(record));
    if (!file) throw missing(fileOf(record));
    if (file.size !== record.size) throw mismatch(fileOf(record));
    for await (const chunk of this.bytesOf(file)) {
      yield chunk;
      await this.progress.advance(chunk.length);
    }
  }

  /** No more than its size, since a ZIP can hold far more than it says it does. */
  async *bytesOf(file: SourceFile, onChunk?: (chunk: Buffer) => void): Chunks {
    let left = file.size;
    try {
      for await (const chunk of this.source.chunksOf(file)) {
        left -= chunk.length;
        if (left < 0) throw mismatch(file.path);
        onChunk?.(chunk);
        yield chunk;
      }
    } catch (error) {
      throw readError(error, file.path);
    }
  }

  async #read(label: string): Promise<void> {
    const { files, progress } = this;
    let manifests: SourceFile[] = [];
    for await (const file of this.source.list()) {
      // Of two with one name the later counts, as when a ZIP is unpacked.
      if (!files.add(file.path, file)) {
        files.delete(file.path);
        files.add(file.path, file);
      }
      if (posix.basename(file.path) === MANIFEST_FILE) {
        manifests = outermostTwo([...manifests.filter(({ path }) => path !== file.path), file]);
      }
      await progress.advance();
    }
    const manifest = onlyManifest(manifests, label);
    this.prefix = manifest.path.slice(0, -MANIFEST_FILE.length);

    const hash = createHash('sha256');
    await this.manifest.read(
      this.bytesOf(manifest, (chunk) => hash.update(chunk)),
      label,
      progress,
    );
    const checksums =
      files.get(this.prefix + CHECKSUM_FILE) ?? files.get(posix.join(this.prefix, '..', BAG_CHECKSUM_FILE));
    const listed = checksums && (await listedHashOfManifest(this.bytesOf(checksums)));
    if (listed && listed !== hash.digest('hex')) throw badManifest(label, `it does not match ${checksums.path}`);
    await this.manifest.checkTrees(label, progress);
  }

  /** Zipping and unzipping garble names that are not ASCII, each tool in its own way. */
  async #findRenamed({ size, sha256 }: ManifestRecord): Promise<SourceFile | undefined> {
    const unlisted = this.#unlisted ?? (await this.#findUnlisted());
    for (const file of unlisted.values(String(size))) {
      unlisted.delete(file.path);
      await sha256Of(this.bytesOf(file)).then(
        (hash) => this.#unlistedByHash.add(hash, file),
        logged('reading an unlisted file failed'),
      );
      await this.progress.advance();
    }
    return this.#unlistedByHash.get(sha256);
  }

  async #findUnlisted(): Promise<ScratchMap<SourceFile>> {
    this.#unlisted = new ScratchMap();
    for (const file of this.files.values()) {
      this.#unlisted.add(file.path, file, String(file.size));
      await this.progress.advance();
    }
    for (const record of this.manifest.records()) {
      this.#unlisted.delete(this.prefix + fileOf(record));
      await this.progress.advance();
    }
    return this.#unlisted;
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

function depthOf({ path }: SourceFile): number {
  return path.split('/').length - Number(`/${path}`.endsWith(`/${BAG_PAYLOAD}${MANIFEST_FILE}`));
}

function outermostTwo(files: SourceFile[]): SourceFile[] {
  return files.sort((one, other) => depthOf(one) - depthOf(other)).slice(0, 2);
}

/** The outermost, since an item may have that name too. */
function onlyManifest([first, second]: SourceFile[], label: string): SourceFile {
  if (!first) throw notAnArchive(label);
  if (!second || depthOf(second) > depthOf(first)) return first;
  const message = `${label} holds several archives, such as ${first.path} and ${second.path}. Import each by itself.`;
  throw new IntrayError('refused', message);
}

async function listedHashOfManifest(checksums: Chunks): Promise<string | undefined> {
  let tail = '';
  for await (const chunk of checksums) {
    tail = tail.slice(-LONGEST_CHECKSUM_LINE) + chunk.toString('latin1');
    const listed = tail.includes(MANIFEST_FILE) && MANIFEST_CHECKSUM.exec(tail);
    if (listed) return listed[1];
  }
  return undefined;
}
