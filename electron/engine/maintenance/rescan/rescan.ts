import { createHash } from 'node:crypto';
import type { FolderMove, RescanEvent, RescanSummary } from '../../../contract/rescan.ts';
import { digestOfFile } from '../../bytes/file-content.ts';
import { LargeMap } from '../../catalogue/sqlite/large-map.ts';
import { type JobOptions, JobProgress } from '../../job-progress.ts';
import { isIgnored } from '../../layout.ts';
import { log } from '../../log.ts';
import type { Library } from '../../storage/library.ts';
import { whileSettled } from '../../storage/stored-files.ts';
import { Collections } from './collections/collections.ts';
import type { LargeList } from './collections/large-list.ts';
import { findCopies } from './copies.ts';
import { follow } from './follow.ts';
import { type Matching, matchFiles } from './match.ts';
import type { Match } from './pairs.ts';
import { restamp } from './restamped.ts';
import { type SeenFile, type Survey, survey, type UnseenItem } from './survey.ts';
import type { Newcomer } from './take-in.ts';
import { followEmptiedFolders } from './trashed-folders.ts';

const SETTLE_MS = 2000;
/** How long a file that could not be taken in is left alone, unless it changes. */
const RETRY_MS = 5 * 60_000;
/** Staff's own folders are the shallowest. */
const KEPT_FOLDERS = 500;

export interface RescanOptions extends JobOptions {
  /** How long a new or edited file must stay as it is before it is read. */
  settleMs?: number;
  onEvent?: (event: RescanEvent) => void;
  /** Those that staff see in the tree, deepest first. */
  onFoldersMoved?: (moves: FolderMove[]) => void;
}

type Run = RescanOptions & { collections: Collections; progress: JobProgress; onEvent(event: RescanEvent): void };

/** Brings the catalogue up to what staff did in the library's folders. Others may write meanwhile. */
export class Rescanner {
  /** The shallowest that the last run saw. */
  folders: string[] = [];
  /** Equal for two runs that saw the same folders. */
  digestOfFolders = '';
  /** How long the last run took to look at everything. */
  surveyMs = 0;
  /** By path and stamp. These spare a later run from reading again a file that stays unexplained. */
  #hashes = new LargeMap<string>();
  readonly #failures = new LargeMap<{ key: string; time: number }>();

  constructor(private readonly library: Library) {}

  run(options: RescanOptions = {}): Promise<RescanSummary> {
    const summary = { unchanged: 0, moved: 0, found: 0, edited: 0, changed: 0, missing: 0, waiting: 0, failed: 0 };
    const onEvent = (event: RescanEvent): void => {
      summary[event.outcome] += 1;
      options.onEvent?.(event);
    };
    return Collections.during(async (collections) => {
      const progress = new JobProgress(this.library.root, options);
      const run = { ...options, collections, progress, onEvent };
      const { seen, matching } = await this.#followMoves(run);
      const { matches, unknown, lost } = matching;
      summary.unchanged = seen.unchanged;
      const newcomers = collections.list<Newcomer>(unknown, ({ path }) => !path.split('/').some(isIgnored));
      for (const { item, file, differs, editable } of matches) {
        if (!differs) summary.unchanged += Number(item.path === file.path);
        else if (editable) newcomers.push({ ...file, editOf: item.id });
        else onEvent({ outcome: 'changed', id: item.id, path: file.path });
        await progress.advance();
      }
      for (const event of stillMissing(this.library, lost, collections)) {
        onEvent(event);
        await progress.advance();
      }
      await this.#takeIn(newcomers, seen, run);
      return summary;
    });
  }

  /** The first half of a run, which takes nothing in and reports nothing. */
  async followMoves(options: JobOptions): Promise<void> {
    const progress = new JobProgress(this.library.root, options);
    await Collections.during((collections) => this.#followMoves({ collections, progress, onEvent: () => {} }));
  }

  async #followMoves(run: Run): Promise<{ seen: Survey; matching: Matching }> {
    const { library } = this;
    const { collections, progress, onEvent } = run;
    const began = performance.now();
    const seen = await survey(library, collections, progress);
    this.surveyMs = performance.now() - began;
    const { folders } = seen;
    this.#noteFolders(folders.all);
    for (const fault of seen.unreadable.values()) onEvent({ outcome: 'failed', ...fault });

    await restamp(library, seen.copied, progress);
    const matching = await this.#match(seen, collections, progress);
    followEmptiedFolders(library, folders, matching.folderMoves, collections);
    const renamed = collections.list(matching.folderMoves.outermost());
    const copies = findCopies(library, matching.lost, collections);
    if (renamed.size > 0 || copies.size > 0 || hasNews(matching.matches)) {
      const isShared = ([from, to]: FolderMove): boolean =>
        to !== '' && library.catalogue.folders.ownerOf(from) !== 'message';
      const sharedFolders = [...collections.list(renamed, isShared)].sort(
        ([first], [second]) => second.length - first.length,
      );
      const moves = follow({ ...matching, library, collections, copies, renamed, sharedFolders, folders });
      if (sharedFolders.length > 0) run.onFoldersMoved?.(sharedFolders);
      for (const { item, file } of moves) {
        onEvent({ outcome: 'moved', id: item.id, path: file.path, from: item.path });
        await progress.advance();
      }
    }
    return { seen, matching };
  }

  #noteFolders(folders: Iterable<string>): void {
    const digest = createHash('sha256');
    this.folders = [];
    for (const folder of folders) {
      digest.update(`${folder}\0`);
      if (this.folders.length < KEPT_FOLDERS) this.folders.push(folder);
    }
    this.digestOfFolders = digest.digest('hex');
  }

  async #match(seen: Survey, collections: Collections, progress: JobProgress): Promise<Matching> {
    const earlier = this.#hashes;
    this.#hashes = new LargeMap();
    const hashOf = async (file: SeenFile): Promise<string | null> => {
      await progress.advance();
      try {
        const hash = earlier.get(keyOf(file)) ?? (await digestOfFile(this.library.absolute(file.path))).sha256;
        this.#hashes.set(keyOf(file), hash);
        return hash;
      } catch (error) {
        log('reading a moved file failed', error);
        return null;
      }
    };
    return matchFiles(seen, hashOf, collections, progress).finally(() => earlier.clear());
  }

  async #takeIn(newcomers: LargeList<Newcomer>, { files, unreadable }: Survey, run: Run): Promise<void> {
    const { library } = this;
    const { collections } = run;
    const failures = this.#failures;
    for (const { key, time } of failures.values()) if (performance.now() - time > RETRY_MS) failures.delete(key);
    const due = collections.map<Newcomer>();
    for (const file of newcomers) if (!failures.has(keyOf(file))) due.set(file.path, file);
    if (due.size === 0 && library.catalogue.stamps.unfinishedMailboxes().length === 0) return;

    const seen = collections.set(files, ({ path }) => path);
    for (const { path } of unreadable.values()) seen.set(path, true);
    const onEvent = (event: RescanEvent): void => {
      const file = event.outcome === 'failed' && due.get(event.path);
      if (file) failures.set(keyOf(file), { key: keyOf(file), time: performance.now() });
      run.onEvent(event);
    };
    const { takeIn } = await import('./take-in.ts');
    await takeIn(library, due, { ...run, seen, settleMs: run.settleMs ?? SETTLE_MS, onEvent });
  }
}

function keyOf({ path, size, inode, modified }: SeenFile): string {
  return `${size} ${inode} ${modified} ${path}`;
}

/** Whether any of them has a path or a stamp to be recorded. */
function hasNews(matches: Iterable<Match>): boolean {
  for (const { item, file, differs } of matches) if (!differs || item.path !== file.path) return true;
  return false;
}

/** The survey may have looked while another process was moving an item, or while staff were. */
function stillMissing(library: Library, lost: Iterable<UnseenItem>, collections: Collections): Iterable<RescanEvent> {
  function* missing(): Generator<RescanEvent> {
    for (const { item } of lost) {
      const { id } = item;
      const path = library.items.find(id)?.path;
      if (path && !library.items.trashedWith(id) && !library.stampAt(path)) yield { outcome: 'missing', id, path };
    }
  }
  return missing().next().done ? [] : whileSettled(library, () => collections.list(missing()));
}
