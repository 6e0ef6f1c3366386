import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  type Stats,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../../contract/failure.ts';
import type { Catalogue } from '../catalogue/catalogue.ts';
import { foldersAbove, JOURNAL_FOLDER, PRIVATE_FOLDER, STAGING_FOLDER } from '../layout.ts';
import { log } from '../log.ts';
import { withRetries } from '../retry.ts';
import { flushFolderSync } from './flush.ts';
import { moveWithoutOverwriting } from './no-clobber.ts';

/** Both paths are relative to the library. */
export interface Move {
  from: string;
  to: string;
}

/** The size, null for a folder, tells the moved file from a placeholder or another program's file. */
type RecordedMove = Move & { size: number | null };

/** The entries' names. Whatever else someone has put in the folder is left alone. */
export function journalEntries(root: string): string[] {
  const found = readdirSync(join(root, JOURNAL_FOLDER), { withFileTypes: true });
  return found.filter((entry) => entry.isFile() && /^[0-9a-f-]{36}$/.test(entry.name)).map(({ name }) => name);
}

/**
 * Makes file moves part of a catalogue transaction. The moves are written down and flushed before they are made, and
 * the transaction records the entry's name. So an entry whose name the catalogue does not hold never committed, and
 * the next holder of the write lock undoes it. Only that holder may call `apply` and `settle`.
 */
export class Journal {
  readonly #folder: string;

  constructor(
    private readonly root: string,
    private readonly catalogue: Catalogue,
  ) {
    this.#folder = join(root, JOURNAL_FOLDER);
  }

  /** Returns the entry's name, for `forget` once the transaction has committed. */
  apply(moves: Move[]): string {
    const entry = crypto.randomUUID();
    const recorded = moves.map(
      (move): RecordedMove => ({ ...move, size: sizeOf(lstatSync(join(this.root, move.from))) }),
    );
    writeFileSync(join(this.#folder, entry), JSON.stringify(recorded), { flag: 'wx', flush: true });
    flushFolderSync(this.#folder);
    for (const move of moves) this.#move(move);
    this.#flushAndPrune(moves);
    this.catalogue.journalEntry = entry;
    return entry;
  }

  forget(entry: string): void {
    try {
      rmSync(join(this.#folder, entry), { force: true });
    } catch (error) {
      log('removing a journal entry failed', error); // The change stands, and the next `settle` removes the entry.
    }
  }

  settle(): void {
    for (const entry of journalEntries(this.root)) {
      if (entry !== this.catalogue.journalEntry) this.#undo(this.#read(entry));
      withRetries(() => rmSync(join(this.#folder, entry), { force: true }));
    }
  }

  #read(entry: string): RecordedMove[] {
    try {
      const moves: RecordedMove[] = JSON.parse(readFileSync(join(this.#folder, entry), 'utf8'));
      return moves.filter(({ from, to }) => !`${from}/${to}`.split(/[/\\]/).includes('..'));
    } catch (error) {
      // Cut short or not ours: no move was made from it.
      if (error instanceof SyntaxError || error instanceof TypeError) return [];
      throw error;
    }
  }

  #undo(moves: RecordedMove[]): void {
    const reversed = moves.map(({ from, to, size }) => ({ from: to, to: from, size })).reverse();
    for (const move of reversed) this.#moveBack(move);
    this.#flushAndPrune(reversed);
  }

  /** The first move, or an earlier try at this one, may have stopped at any step. */
  #moveBack(move: RecordedMove): void {
    const [moved, original] = [move.from, move.to].map((path) =>
      lstatSync(join(this.root, path), { throwIfNoEntry: false }),
    );
    if (!moved) return;
    const looksOurs = sizeOf(moved) === move.size;
    if (!original) {
      if (looksOurs) this.#move(move);
    } else if (moved.isDirectory()) {
      this.#removeIfEmpty(move.from);
    } else if (moved.size === 0 || (looksOurs && moved.nlink > 1 && moved.ino === original.ino)) {
      this.#remove(move.from); // A placeholder, or a second link.
    } else if (looksOurs && sizeOf(original) === 0) {
      this.#remove(move.to); // The placeholder of an earlier try.
      this.#move(move);
    }
  }

  #move({ from, to }: Move): void {
    // One by one, since a recursive mkdir reports a read-only disk as a missing folder.
    for (const folder of foldersAbove(to).reverse()) {
      if (!existsSync(join(this.root, folder))) mkdirSync(join(this.root, folder));
    }
    moveWithoutOverwriting(join(this.root, from), join(this.root, to));
  }

  #flushAndPrune(moves: Move[]): void {
    const vacated = new Set(moves.filter(({ from }) => !from.startsWith(PRIVATE_FOLDER)).map(({ from }) => from));
    for (const path of vacated) foldersAbove(path).every((folder) => this.#removeIfEmpty(folder));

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

  #remove(path: string): void {
    withRetries(() => rmSync(join(this.root, path)));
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

function sizeOf(stats: Stats): number | null {
  return stats.isDirectory() ? null : stats.size;
}
