import { existsSync, lstatSync, mkdirSync, rmdirSync, rmSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../../contract/failure.ts';
import type { Catalogue } from '../catalogue/catalogue.ts';
import { archiveBeside } from '../catalogue/members.ts';
import { entriesOf } from '../folder-entries.ts';
import { folderOf, foldersAbove, isMonthFolder, JOURNAL_FOLDER, PRIVATE_FOLDER, STAGING_FOLDER } from '../layout.ts';
import { log } from '../log.ts';
import { MAY_BE_HELD, WAIT_MS, whenFree } from '../retry.ts';
import { changeCase } from './change-case.ts';
import { flushFolderSync } from './flush.ts';
import { appendStep, type Move, type RecordedMove, stepsLastFirst, writeFirstStep } from './journal-file.ts';
import { moveWithoutOverwriting } from './no-clobber.ts';

/** The entries' names. Whatever else someone has put in the folder is left alone. */
export function journalEntries(root: string): string[] {
  const found = entriesOf(join(root, JOURNAL_FOLDER));
  return found.filter((entry) => entry.isFile && /^[0-9a-f-]{36}$/.test(entry.name)).map(({ name }) => name);
}

/**
 * Makes file moves part of a catalogue transaction. The moves are written down and flushed before they are made, and
 * the transaction records the entry's name. So an entry whose name the catalogue does not hold never committed, and
 * the next holder of the write lock undoes it. Only that holder may call `apply` and `settle`.
 */
export class Journal {
  readonly #folder: string;
  #postponed: RecordedMove[] = [];
  /** Entries that are done with but could not be removed. The catalogue goes on naming them, so none is undone. */
  #finished: string[] = [];

  constructor(
    private readonly root: string,
    private readonly catalogue: Catalogue,
  ) {
    this.#folder = join(root, JOURNAL_FOLDER);
  }

  /** Returns the entry's name: for the transaction's next step, and for `forget` once it has committed. */
  apply(moves: Move[], begun?: string): string {
    for (const { from, to } of moves) for (const path of [from, to]) this.refuseIfPostponed(path);
    const folders = new Set(moves.flatMap(({ to }) => foldersAbove(to)));
    const missing = new Set([...folders].filter((folder) => !existsSync(join(this.root, folder))));
    const recorded = moves.map(
      (move): RecordedMove => ({
        ...move,
        size: sizeOf(lstatSync(join(this.root, move.from))),
        makes: foldersAbove(move.to).findLast((folder) => missing.has(folder)),
      }),
    );
    if (begun) appendStep(join(this.#folder, begun), recorded);
    const entry = begun ?? this.#record(recorded);
    for (const move of moves) this.#move(move, move.from.startsWith(STAGING_FOLDER) ? WAIT_MS.newFile : WAIT_MS.brief);
    this.#flushAndPrune(moves);
    this.catalogue.journalEntry = [entry, ...this.#finished].join(' ');
    return entry;
  }

  forget(entry: string): void {
    try {
      rmSync(join(this.#folder, entry), { force: true });
    } catch (error) {
      log('removing a journal entry failed', error); // The change stands, and the next `settle` removes the entry.
    }
  }

  /** Undoes what never committed. A move whose file is open in another program is postponed to a later call. */
  settle(): void {
    [this.#postponed, this.#finished] = [[], []];
    for (const entry of journalEntries(this.root)) {
      if (!this.catalogue.journalEntry?.includes(entry)) {
        const { left, count } = this.#undo(entry);
        this.#postponed.push(...left);
        if (left.length > 0 && left.length === count && left[0]?.postponed) continue;
        // What was undone must not be undone again, since a later write may make the same move.
        if (left.length > 0) this.#record(left.map((move) => ({ ...move, postponed: true })));
      }
      if (isHeld(() => this.#remove(`${JOURNAL_FOLDER}/${entry}`, WAIT_MS.none))) this.#finished.push(entry);
    }
    if (this.#finished.length === 0) return;
    flushFolderSync(this.#folder); // An entry that the catalogue stops naming must not come back.
    this.catalogue.journalEntry = this.#finished.join(' ');
  }

  /** Throws if a file at, above or below this path is waiting to be moved back. */
  refuseIfPostponed(path: string): void {
    const move = this.#postponed.find(({ from, to }) => overlap(from, path) || overlap(to, path));
    if (!move) return;
    const open = join(this.root, move.to.startsWith(PRIVATE_FOLDER) ? move.from : move.to);
    throw Object.assign(new Error('A move is waiting to be undone.'), { code: 'EBUSY', path: open });
  }

  #record(moves: RecordedMove[]): string {
    const entry = crypto.randomUUID();
    writeFirstStep(join(this.#folder, entry), moves);
    flushFolderSync(this.#folder);
    return entry;
  }

  /** Returns how many moves it has, and those that cannot be undone yet. */
  #undo(entry: string): { count: number; left: RecordedMove[] } {
    const { paths } = this.catalogue;
    const reverse = (move: RecordedMove): RecordedMove => ({ ...move, from: move.to, to: move.from });
    const left: RecordedMove[] = [];
    let count = 0;
    for (const moves of stepsLastFirst(join(this.#folder, entry))) {
      count += moves.length;
      // While its move waited, a file may have become an item where it lies.
      const due = moves.filter(({ to, postponed }) => !postponed || !(paths.has(to) || paths.anyInside(to))).reverse();
      for (const move of due) {
        // A file that was renamed within a folder cannot go back before that folder has.
        const mustWait = left.some(({ from }) => move.to.startsWith(`${from}/`));
        if (mustWait || isHeld(() => this.#moveBack(reverse(move)))) left.push(move);
      }
      this.#flushAndPrune(due.map(reverse));
    }
    return { count, left: left.reverse() };
  }

  /** The first move, or an earlier try at this one, may have stopped at any step. */
  #moveBack(move: RecordedMove): void {
    const waitMs = move.postponed ? WAIT_MS.none : WAIT_MS.brief;
    if (changeCase(join(this.root, move.from), join(this.root, move.to), waitMs)) return;
    const [moved, original] = [move.from, move.to].map((path) =>
      lstatSync(join(this.root, path), { throwIfNoEntry: false }),
    );
    if (!moved) return;
    const looksOurs = sizeOf(moved) === move.size;
    if (!original) {
      if (looksOurs) this.#move(move, waitMs);
    } else if (moved.isDirectory()) {
      this.#removeIfEmpty(move.from);
    } else if (moved.size === 0 || (looksOurs && moved.nlink > 1 && moved.ino === original.ino)) {
      this.#remove(move.from, waitMs); // A placeholder, or a second link.
    } else if (looksOurs && sizeOf(original) === 0) {
      this.#remove(move.to, waitMs); // The placeholder of an earlier try.
      this.#move(move, waitMs);
    }
  }

  #move({ from, to }: Move, waitMs: number): void {
    if (changeCase(join(this.root, from), join(this.root, to), waitMs)) return;
    // One by one, since a recursive mkdir reports a read-only disk as a missing folder.
    for (const folder of foldersAbove(to).reverse()) {
      if (!existsSync(join(this.root, folder))) mkdirSync(join(this.root, folder));
    }
    moveWithoutOverwriting(join(this.root, from), join(this.root, to), waitMs);
  }

  /** Of the folders that are left empty, only those that Intray made for itself go: never one that staff made. */
  #prune(folder: string, made: string | undefined): void {
    const wasMade = made !== undefined && `${folder}/`.startsWith(`${made}/`);
    const isOwned = (candidate: string): boolean =>
      Boolean(this.catalogue.folders.ownerOf(candidate) ?? archiveBeside(this.catalogue, candidate));
    const isOurs = wasMade || isMonthFolder(folder) || [folder, ...foldersAbove(folder)].some(isOwned);
    if (!isOurs || !this.#removeIfEmpty(folder)) return;
    if (isMonthFolder(folder)) this.#removeIfEmpty(folderOf(folder));
    else this.#prune(folderOf(folder), made);
  }

  #flushAndPrune(moves: (Move & Pick<RecordedMove, 'makes'>)[]): void {
    const vacated = moves.filter(({ from }) => !from.startsWith(PRIVATE_FOLDER));
    const folders = new Map(vacated.map(({ from, makes }) => [folderOf(from), makes]));
    for (const [folder, made] of folders) this.#prune(folder, made);

    // What staging holds after a crash is thrown away, so it needs no flush.
    const paths = moves.flatMap(({ from, to }) => [from, to]).filter((path) => !path.startsWith(STAGING_FOLDER));
    for (const folder of new Set([...paths.flatMap(foldersAbove), ''])) {
      try {
        flushFolderSync(join(this.root, folder));
      } catch (error) {
        if (codeOf(error) !== 'ENOENT') throw error;
      }
    }
  }

  #remove(path: string, waitMs: number): void {
    whenFree(() => rmSync(join(this.root, path), { force: true }), waitMs);
  }

  #removeIfEmpty(folder: string): boolean {
    try {
      rmdirSync(join(this.root, folder));
      return true;
    } catch (error) {
      return codeOf(error) === 'ENOENT';
    }
  }
}

/** Makes the change, or answers that another program has its file open. */
function isHeld(change: () => void): boolean {
  try {
    change();
    return false;
  } catch (error) {
    if (MAY_BE_HELD.test(codeOf(error))) return true;
    throw error;
  }
}

function overlap(one: string, other: string): boolean {
  const [first, second] = [`${one.toLowerCase()}/`, `${other.toLowerCase()}/`];
  return first.startsWith(second) || second.startsWith(first);
}

function sizeOf(stats: Stats): number | null {
  return stats.isDirectory() ? null : stats.size;
}
