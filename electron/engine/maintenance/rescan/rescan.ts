import type { FolderMove, RescanEvent, RescanSummary } from '../../../contract/rescan.ts';
import { digestOfFile } from '../../bytes/file-content.ts';
import { type JobOptions, JobProgress } from '../../job-progress.ts';
import { isIgnored } from '../../layout.ts';
import { log } from '../../log.ts';
import type { Library } from '../../storage/library.ts';
import { whileSettled } from '../../storage/stored-files.ts';
import { readError } from '../../system-errors.ts';
import { findCopies } from './copies.ts';
import { follow } from './follow.ts';
import { type Match, matchFiles } from './match.ts';
import { restamp } from './restamped.ts';
import { type SeenFile, type Survey, survey, type UnseenItem } from './survey.ts';
import type { Newcomer } from './take-in.ts';
import { followEmptiedFolders } from './trashed-folders.ts';

const SETTLE_MS = 2000;
/** How long a file that could not be taken in is left alone, unless it changes. */
const RETRY_MS = 5 * 60_000;

export interface RescanOptions extends JobOptions {
  /** How long a new or edited file must stay as it is before it is read. */
  settleMs?: number;
  onEvent?: (event: RescanEvent) => void;
  /** Those that staff see in the tree, deepest first. */
  onFoldersMoved?: (moves: FolderMove[]) => void;
}

/** Brings the catalogue up to what staff did in the library's folders. Others may write meanwhile. */
export class Rescanner {
  /** As the last run saw them, shallowest first. */
  folders: string[] = [];
  /** How long the last run took to look at everything. */
  surveyMs = 0;
  /** By path and stamp. These spare a later run from reading again a file that stays unexplained. */
  #hashes = new Map<string, string>();
  readonly #failedAt = new Map<string, number>();

  constructor(private readonly library: Library) {}

  async run(options: RescanOptions = {}): Promise<RescanSummary> {
    const summary = { unchanged: 0, moved: 0, found: 0, edited: 0, changed: 0, missing: 0, waiting: 0, failed: 0 };
    const onEvent = (event: RescanEvent): void => {
      summary[event.outcome] += 1;
      options.onEvent?.(event);
    };
    const { unchanged, newcomers, seen } = await this.followMoves({ ...options, onEvent });
    for (const [key, time] of this.#failedAt) if (performance.now() - time > RETRY_MS) this.#failedAt.delete(key);
    const due = new Map(newcomers.filter((file) => !this.#failedAt.has(keyOf(file))).map((file) => [file.path, file]));

    if (due.size > 0 || this.library.catalogue.stamps.unfinishedMailboxes().length > 0) {
      const { takeIn } = await import('./take-in.ts');
      await takeIn(this.library, [...due.values()], {
        ...options,
        seen,
        settleMs: options.settleMs ?? SETTLE_MS,
        onEvent: (event) => {
          const file = event.outcome === 'failed' && due.get(event.path);
          if (file) this.#failedAt.set(keyOf(file), performance.now());
          onEvent(event);
        },
      });
    }
    return { ...summary, unchanged };
  }

  /** The first half of a run. It gives the files that are new or edited. */
  async followMoves(options: RescanOptions): Promise<{ unchanged: number; newcomers: Newcomer[]; seen: Set<string> }> {
    const { library } = this;
    const { onEvent = () => {} } = options;
    const progress = new JobProgress(library.root, options);
    const began = performance.now();
    const seen = await survey(library, progress);
    [this.folders, this.surveyMs] = [[...seen.folders.keys()], performance.now() - began];
    for (const [path, error] of seen.unreadable) onEvent(unreadable(path, error));

    await restamp(library, seen.copied, progress);
    const matching = await this.#match(seen, progress);
    const { matches, lost, unknown, folderMoves } = matching;
    followEmptiedFolders(library, seen, folderMoves);
    const copies = findCopies(library, lost);
    const isNews = ({ item, file, differs }: Match): boolean => !differs || item.path !== file.path;
    if (matches.some(isNews) || copies.length > 0 || folderMoves.outermost().length > 0) {
      const sharedFolders = folderMoves
        .outermost()
        .filter(([from, to]) => to !== '' && library.catalogue.folders.ownerOf(from) !== 'message')
        .sort(([first], [second]) => second.length - first.length);
      for (const event of follow(library, { ...matching, copies, sharedFolders, folders: seen.folders }))
        onEvent(event);
      if (sharedFolders.length > 0) options.onFoldersMoved?.(sharedFolders);
    }

    const newcomers: Newcomer[] = unknown.filter(({ path }) => !path.split('/').some(isIgnored));
    let { unchanged } = seen;
    for (const { item, file, differs, editable } of matches) {
      if (!differs) unchanged += Number(item.path === file.path);
      else if (editable) newcomers.push({ ...file, editOf: item.id });
      else onEvent({ outcome: 'changed', id: item.id, path: file.path });
    }
    for (const event of stillMissing(library, lost)) onEvent(event);
    return { unchanged, newcomers, seen: new Set([...seen.files.map(({ path }) => path), ...seen.unreadable.keys()]) };
  }

  async #match(seen: Survey, progress: JobProgress): ReturnType<typeof matchFiles> {
    const earlier = this.#hashes;
    this.#hashes = new Map();
    return matchFiles(seen, async (file) => {
      await progress.advance();
      try {
        const hash = earlier.get(keyOf(file)) ?? (await digestOfFile(this.library.absolute(file.path))).sha256;
        this.#hashes.set(keyOf(file), hash);
        return hash;
      } catch (error) {
        log('reading a moved file failed', error);
        return undefined;
      }
    });
  }
}

function keyOf({ path, size, inode, modified }: SeenFile): string {
  return `${size} ${inode} ${modified} ${path}`;
}

function unreadable(path: string, cause: unknown): RescanEvent {
  const { code, message } = readError(cause, path);
  if (code !== 'not-found') return { outcome: 'failed', path, error: { code, message } };
  const advice = `${path} has a name that is not valid Unicode. Rename it.`;
  return { outcome: 'failed', path, error: { code: 'unreadable', message: advice } };
}

/** The survey may have looked while another process was moving an item, or while staff were. */
function stillMissing(library: Library, lost: UnseenItem[]): RescanEvent[] {
  const look = (): RescanEvent[] =>
    lost.flatMap(({ item: { id } }) => {
      const item = library.items.find(id);
      const isMissing = item && !library.items.trashedWith(id) && !library.stampAt(item.path);
      return isMissing ? [{ outcome: 'missing' as const, id, path: item.path }] : [];
    });
  return look().length > 0 ? whileSettled(library, look) : [];
}
