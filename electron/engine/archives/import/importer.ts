import { type Failure, IntrayError } from '../../../contract/failure.ts';
import type { Item } from '../../../contract/item.ts';
import type { AddResult } from '../../../contract/operations.ts';
import { CHUNK_BYTES } from '../../bytes/content.ts';
import { StagePool } from '../../ingest/unpack/stage-pool.ts';
import type { JobProgress } from '../../job-progress.ts';
import { awaitedLater } from '../../retry.ts';
import { makeDurable } from '../../storage/flush.ts';
import type { Library, Write } from '../../storage/library.ts';
import { discardScratch, newScratch, type Scratch } from '../../storage/library.ts';
import { damagedAmong, putBack } from '../../storage/repair.ts';
import type { ManifestRecord } from '../manifest/manifest.ts';
import type { Family } from '../manifest/read-manifest.ts';
import type { ArchiveContents } from './archive-contents.ts';
import { fileFamily, type StagedFiles, wantedFrom } from './file-family.ts';
import { stageRecord } from './stage-record.ts';

const GROUP_FILES = 256;
const GROUP_BYTES = 16 * CHUNK_BYTES;

/** These concern one item. Any other, such as a full disk, ends the import. */
const ITEM_FAULTS: Failure['code'][] = [
  'damaged',
  'hash-mismatch',
  'not-found',
  'unreadable',
  'exists',
  'refused',
  'source-changed',
];

interface Pending {
  family: Family;
  scratches: Scratch[];
  /** Filled as `work` settles. */
  staged: StagedFiles;
  work: Promise<unknown>[];
  /** The items whose files in the library are not what was stored. */
  changed: Item[];
  isRepaired?: boolean;
  error?: Failure;
}

/** Makes families durable and visible in groups, reading the next group while the last is flushed and committed. */
export class Importer {
  /** By id: those of which no message has failed. */
  readonly mailboxes = new Map<string, ManifestRecord>();
  readonly #pool = new StagePool();
  #group: Pending[] = [];
  #committing = Promise.resolve();

  constructor(
    private readonly library: Library,
    private readonly archive: ArchiveContents,
    private readonly progress: JobProgress,
    private readonly onResult: (result: AddResult) => void,
    private readonly signal?: AbortSignal,
  ) {}

  async run(families: Iterable<Family>): Promise<void> {
    let [files, bytes] = [0, 0];
    try {
      for (const family of families) {
        bytes += await this.#stage(family);
        files += family.length;
        if (files < GROUP_FILES && bytes < GROUP_BYTES) continue;
        await this.#commitGroup();
        [files, bytes] = [0, 0];
      }
      await this.#commitGroup();
      await this.#committing;
    } finally {
      await Promise.allSettled([this.#committing, clearUp(this.#group)]);
      await this.#pool.close();
    }
  }

  /** Resolves to the number of bytes it read. */
  async #stage(family: Family): Promise<number> {
    const pending: Pending = { family, scratches: [], staged: new Map(), work: [], changed: [] };
    const tools = { library: this.library, pool: this.#pool };
    this.#group.push(pending);
    for (const { record } of family) if (record.kind === 'mailbox') this.mailboxes.set(record.id, record);
    let bytes = 0;
    try {
      const lacking = wantedFrom(this.library, family);
      pending.changed = await this.#changedIn(family, lacking);
      const wanted = new Set([...lacking, ...pending.changed].map(({ id }) => id));
      for (const { record } of family.filter(({ record }) => wanted.has(record.id))) {
        const scratch = newScratch(this.library);
        pending.scratches.push(scratch);
        const { learned } = await stageRecord(tools, record, this.archive.chunksOf(record), scratch);
        const work = learned.then((facts) => pending.staged.set(record.id, { ...facts, entry: scratch.entry }));
        pending.work.push(awaitedLater(work));
        bytes += record.size;
      }
    } catch (error) {
      pending.error = itemFault(error);
    }
    await this.progress.advance(family.reduce((sum, { record }) => sum + record.size, 0) - bytes);
    return bytes;
  }

  /** Among the items that the library has, outside its trash. */
  async #changedIn(family: Family, lacking: ManifestRecord[]): Promise<Item[]> {
    const absent = new Set(lacking);
    const { items } = this.library;
    const present = family.flatMap(({ record }) => (absent.has(record) ? [] : (items.find(record.id) ?? [])));
    const shown = present.filter(({ id }) => !items.trashedWith(id));
    return damagedAmong(this.library, shown, this.signal);
  }

  async #commitGroup(): Promise<void> {
    await this.#committing;
    const group = this.#group.splice(0);
    this.#committing = awaitedLater(this.#commit(group).finally(() => clearUp(group)));
  }

  async #commit(group: Pending[]): Promise<void> {
    await Promise.all(group.flatMap(({ work }) => work));
    const files = group.flatMap(({ scratches, error }) => (error ? [] : scratches.map(({ entryPath }) => entryPath)));
    await makeDurable({ files, folders: [] });
    for (const pending of group) await this.#repair(pending);
    const results = this.library.write((write) => group.map((pending) => this.#file(pending, write)));
    for (const result of results) this.onResult(result);
  }

  async #repair(pending: Pending): Promise<void> {
    try {
      for (const item of pending.error ? [] : pending.changed) {
        const good = pending.staged.get(item.id);
        if (good && (await putBack(this.library, item, good.entry))) pending.isRepaired = true;
      }
    } catch (error) {
      pending.error = itemFault(error);
    }
  }

  #file(pending: Pending, write: Write): AddResult {
    const { family } = pending;
    const [{ record, parent }] = family;
    const source = record.path;
    let wanted: StagedFiles;
    try {
      wanted = this.#stillWanted(pending);
    } catch (error) {
      if (parent) this.mailboxes.delete(parent.id);
      return { source, outcome: 'failed', error: itemFault(error) };
    }
    const { outcome, id } = fileFamily(this.library, family, wanted, write);
    return { source, outcome: pending.isRepaired ? 'stored' : outcome, id };
  }

  /** Asked again under the lock, since another process may have imported or deleted the same items meanwhile. */
  #stillWanted({ family, staged, error }: Pending): StagedFiles {
    const [{ record, parent }] = family;
    if (error) throw new IntrayError(error.code, error.message);
    if (parent && this.library.items.find(parent.id)?.sha256 !== parent.sha256) {
      throw new IntrayError('refused', `${record.path} was left out with its mailbox, ${parent.path}.`);
    }
    return new Map(
      wantedFrom(this.library, family).map(({ id, path }) => {
        const file = staged.get(id);
        if (file) return [id, file];
        throw new IntrayError('source-changed', `${path} was deleted from the library just now. Import again.`);
      }),
    );
  }
}

function itemFault(error: unknown): Failure {
  if (error instanceof IntrayError && ITEM_FAULTS.includes(error.code))
    return { code: error.code, message: error.message };
  throw error;
}

async function clearUp(group: Pending[]): Promise<void> {
  await Promise.allSettled(group.flatMap(({ work }) => work));
  for (const scratch of group.flatMap(({ scratches }) => scratches)) discardScratch(scratch);
}
