import { posix } from 'node:path';
import type { ArchiveCheck, Finding } from '../../contract/archives.ts';
import { type FailureCode, IntrayError } from '../../contract/failure.ts';
import type { Chunks } from '../bytes/content.ts';
import { sha256Of } from '../bytes/file-content.ts';
import { ScratchMap } from '../catalogue/sqlite/scratch-map.ts';
import { type JobOptions, JobProgress } from '../job-progress.ts';
import { isClutter } from '../layout.ts';
import { toError } from '../system-errors.ts';
import { type ArchiveContents, mismatch, missing } from './import/archive-contents.ts';
import { withArchive } from './import/open-archive.ts';
import { BAG_CHECKSUM_FILE, BAG_PAYLOAD, BAG_TAG_CHECKSUM_FILE, CHECKSUM_FILE, type SourceFile } from './layout.ts';
import { fileOf } from './manifest/manifest.ts';

const CHECKSUM_LINE = /^([0-9a-f]{64}) [ *](.+?)\r?$/s;
const LONGEST_LINE = 8192;

/** These concern one file. Any other failure, such as a server that is away, ends the check. */
const PROBLEMS: Partial<Record<FailureCode, Finding['problem']>> = {
  'hash-mismatch': 'changed',
  damaged: 'changed',
  'not-found': 'missing',
  unreadable: 'unreadable',
  'source-changed': 'unreadable',
};

export interface VerifyArchiveOptions extends JobOptions {
  identityFile?: string;
  onFinding(finding: Finding): void;
}

/** Makes every check that an import would, and checks the archive's own files too. It changes nothing. */
export async function verifyArchive(source: string, options: VerifyArchiveOptions): Promise<ArchiveCheck> {
  const progress = new JobProgress(source, options);
  try {
    return await withArchive({ ...options, location: source, progress }, async (archive) => {
      const { count, bytes, gaps } = archive.manifest;
      progress.start(bytes);
      const checker = new Checker(archive, progress, options.onFinding);
      await checker.run().finally(() => checker.clear());
      return { files: count, bytes, gaps };
    });
  } catch (error) {
    throw toError(error, `verify ${source}`);
  }
}

class Checker {
  /** The hashes that the manifest gives, by path, until a list of checksums has given the same. */
  readonly #unconfirmed = new ScratchMap<string>();
  /** The paths of the files that are accounted for. */
  readonly #known = new ScratchMap<0>();

  constructor(
    private readonly archive: ArchiveContents,
    private readonly progress: JobProgress,
    private readonly onFinding: (finding: Finding) => void,
  ) {}

  async run(): Promise<void> {
    const { archive } = this;
    for (const record of archive.manifest.records()) {
      const path = fileOf(record);
      this.#unconfirmed.add(archive.prefix + path, record.sha256);
      await this.#attempt({ path, id: record.id }, async () => {
        const file = await archive.find(record);
        if (file) this.#known.add(file.path, 0);
        if ((await sha256Of(archive.chunksOf(record, file))) !== record.sha256) throw mismatch(path);
      });
      await this.progress.advance();
    }

    const isBag = posix.basename(archive.prefix) === posix.basename(BAG_PAYLOAD) && !this.#has(CHECKSUM_FILE);
    const root = isBag ? archive.prefix.slice(0, -BAG_PAYLOAD.length) : archive.prefix;
    let areListsWhole = true;
    for (const name of isBag ? [BAG_CHECKSUM_FILE, BAG_TAG_CHECKSUM_FILE] : [CHECKSUM_FILE]) {
      if (!(await this.#attempt({ path: name }, () => this.#checkList(root, name)))) areListsWhole = false;
    }
    if (areListsWhole && this.#known.size < archive.files.size) this.#findStrays(root);
  }

  clear(): void {
    this.#unconfirmed.clear();
    this.#known.clear();
  }

  #has(name: string): boolean {
    return this.archive.files.has(this.archive.prefix + name);
  }

  /** The items were hashed already, so their lines need only agree with the manifest. */
  async #checkList(root: string, name: string): Promise<void> {
    for await (const line of linesOf(this.archive.bytesOf(this.#file(root, name)))) {
      const [, sha256, path] = CHECKSUM_LINE.exec(line) ?? [];
      if (!path) throw mismatch(name);
      const expected = this.#unconfirmed.get(root + path);
      if (expected === sha256) this.#unconfirmed.delete(root + path);
      if (expected === undefined) {
        await this.#attempt({ path }, async () => {
          if ((await sha256Of(this.archive.bytesOf(this.#file(root, path)))) !== sha256) throw mismatch(path);
        });
      }
      await this.progress.advance();
    }
    if (name !== BAG_TAG_CHECKSUM_FILE && this.#unconfirmed.size > 0) throw mismatch(name);
  }

  #file(root: string, path: string): SourceFile {
    const file = this.archive.files.get(root + path);
    if (!file) throw missing(path);
    this.#known.add(file.path, 0);
    return file;
  }

  #findStrays(root: string): void {
    for (const file of this.archive.files.values()) {
      if (this.#known.has(file.path) || !file.path.startsWith(root) || isClutter(posix.basename(file.path))) continue;
      const path = file.path.slice(root.length);
      const message = `${path} was not exported with this archive, and an import passes over it. Move it out.`;
      this.onFinding({ problem: 'stray', path, message });
    }
  }

  /** False if it found a problem. */
  async #attempt(file: Pick<Finding, 'path' | 'id'>, check: () => Promise<void>): Promise<boolean> {
    try {
      await check();
      return true;
    } catch (error) {
      if (!(error instanceof IntrayError)) throw error;
      const problem = PROBLEMS[error.code];
      if (!problem) throw error;
      // Damage to an encrypted ZIP is reported under the name of the ZIP.
      const message = error.message.includes(file.path)
        ? error.message
        : `${file.path} cannot be read: ${error.message}`;
      this.onFinding({ problem, ...file, message });
      return false;
    }
  }
}

/** Less the empty ones. A line that is far too long comes in pieces. */
async function* linesOf(chunks: Chunks): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let rest = '';
  for await (const chunk of chunks) {
    const lines = (rest + decoder.decode(chunk, { stream: true })).split('\n');
    rest = (lines.at(-1)?.length ?? 0) > LONGEST_LINE ? '' : (lines.pop() ?? '');
    yield* lines.filter((line) => line.trim() !== '');
  }
  if (rest.trim() !== '') yield rest;
}
