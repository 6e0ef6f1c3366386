import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { codeOf, IntrayError } from '../../contract/failure.ts';
import type { Item } from '../../contract/item.ts';
import { Catalogue } from '../catalogue/catalogue.ts';
import type { Items } from '../catalogue/items.ts';
import { archiveBeside } from '../catalogue/members.ts';
import type { Stamp } from '../catalogue/stamps.ts';
import type { CatalogueWriter } from '../catalogue/writer.ts';
import { extensionOf } from '../filing/names.ts';
import { PathAllocator } from '../filing/path-allocator.ts';
import { JOURNAL_FOLDER, PRIVATE_FOLDER, STAGING_FOLDER, TRASH_FOLDER } from '../layout.ts';
import { log } from '../log.ts';
import { toError } from '../system-errors.ts';
import { resumeErasure } from './erasure.ts';
import { hideFolder } from './file-marks.ts';
import { flushFolderSync } from './flush.ts';
import { Journal, journalEntries } from './journal.ts';
import { PlannedMoves } from './planned-moves.ts';
import { abandonedStaging, discard, Staging } from './staging.ts';
import { stampOfFile, stampWrite } from './stamping.ts';

/** One input's room in staging. */
export interface Scratch {
  /** The file or folder that will be moved into place, relative to the library. */
  entry: string;
  /** The same, absolute. */
  entryPath: string;
  /** For pieces too large to wait in memory. */
  spillFolder: string;
}

const CLAIM_ATTEMPTS = 5;
/** How many moves and changes make a step of a long write. */
export const STEP_SIZE = 2000;

export function trashPathOf(item: Pick<Item, 'id' | 'path'>): string {
  return `${TRASH_FOLDER}/${item.id}${extensionOf(item.path)}`;
}

/** What `Library.write` lends to its work. */
export interface Write {
  writer: CatalogueWriter;
  /** Asks for a move, which is made when the work returns. Paths are relative to the library. */
  move(from: string, to: string): void;
  /**
   * For work of any length, so that memory does not grow with it: the moves that it has asked for may be made now. The
   * write stays all or nothing.
   */
  endStep(): void;
}

/** A folder of stored files and its catalogue. Any number of processes may have it open. */
export class Library {
  readonly catalogue: Catalogue;
  readonly items: Items;
  readonly paths: PathAllocator;
  readonly #journal: Journal;
  #staging: Staging | undefined;
  /** Those of the write that is at work. */
  #planned: PlannedMoves | undefined;

  /** Creates the library unless `mustExist`, and undoes what a dead process left half done. */
  static open(folder: string, { mustExist = false } = {}): Library {
    const root = resolve(folder);
    if (mustExist && !existsSync(join(root, PRIVATE_FOLDER))) {
      const message = `There is no library at ${root}. Check the path, and that its drive is connected.`;
      throw new IntrayError('not-found', message);
    }
    let library: Library | undefined;
    try {
      library = new Library(root);
      library.#createPrivateFolders();
      hideFolder(library.absolute(PRIVATE_FOLDER));
      library.#recover();
      resumeErasure(library);
      return library;
    } catch (error) {
      library?.close();
      throw toError(error, `open the library at ${root}`);
    }
  }

  private constructor(readonly root: string) {
    this.catalogue = new Catalogue(root);
    this.items = this.catalogue.items;
    this.paths = new PathAllocator(
      root,
      this.catalogue.paths,
      (path) => this.#planned?.sourceOf(path) ?? path,
      (folder) => archiveBeside(this.catalogue, folder) !== undefined,
    );
    this.#journal = new Journal(root, this.catalogue);
  }

  /**
   * Changes the catalogue and moves files, durably and all or nothing. `work` is synchronous, and runs again if
   * another program takes one of its names at the last moment.
   */
  write<T>(work: (write: Write) => T): T {
    for (let attempt = 1; ; attempt += 1) {
      const planned = new PlannedMoves();
      let entry: string | undefined;
      let mayHaveMoved = false;
      const carryOut = (writer: CatalogueWriter): void => {
        const moves = planned.takeAll();
        mayHaveMoved ||= moves.length > 0;
        if (moves.length > 0) entry = this.#journal.apply(moves, entry);
        this.paths.forgetListings();
        stampWrite(this.root, this.catalogue, writer);
        writer.recordChanges();
      };
      try {
        const result = this.#locked((writer) => {
          this.#planned = planned;
          const move: Write['move'] = (from, to) => planned.add(from, to);
          const endStep = (): void => {
            if (planned.size + writer.changes.length >= STEP_SIZE) carryOut(writer);
          };
          const result = this.paths.listingOnce(() => work({ writer, move, endStep }));
          carryOut(writer);
          return result;
        });
        if (entry) this.#journal.forget(entry);
        return result;
      } catch (error) {
        if (mayHaveMoved) this.#undoFailedWrite();
        if (codeOf(error) !== 'EEXIST' || attempt === CLAIM_ATTEMPTS) throw error;
      } finally {
        this.#planned = undefined;
      }
    }
  }

  /** Inside `write`. Throws if the file of this path is open in another program, and waiting to be moved back. */
  refuseIfPostponed(path: string): void {
    this.#journal.refuseIfPostponed(path);
  }

  /** An unused path, relative to the library, for work in progress. Not for use inside `write`. */
  stagingPath(): string {
    this.#staging ??= this.#locked(() => new Staging(this.root));
    return this.#staging.nextPath();
  }

  absolute(relativePath: string): string {
    return join(this.root, relativePath);
  }

  /** Undefined unless an ordinary file is at this path in the library. */
  stampAt(relativePath: string): Stamp | undefined {
    return stampOfFile(this.absolute(relativePath));
  }

  /** The absolute path at which an item's bytes belong, in the trash too. */
  locationOf(item: Pick<Item, 'id' | 'path'>): string {
    return this.absolute(this.items.trashedWith(item.id) ? trashPathOf(item) : item.path);
  }

  /** The same, but it throws if there is no such file. */
  fileOf(item: Item): string {
    const problem = this.problemWith(item);
    if (problem) throw new IntrayError('not-found', problem);
    return this.locationOf(item);
  }

  problemWith(item: Item): string | null {
    const path = this.locationOf(item);
    if (existsSync(path)) return null;
    return `${item.name} is no longer at ${path}: it was moved or deleted outside Intray. Put it back anywhere in the library, or add it again.`;
  }

  close(): void {
    this.#staging?.close();
    this.catalogue.close();
  }

  #locked<T>(work: (writer: CatalogueWriter) => T): T {
    return this.catalogue.write((writer) => {
      this.#journal.settle();
      return work(writer);
    });
  }

  #undoFailedWrite(): void {
    try {
      this.#locked(() => {});
    } catch (error) {
      log('undoing a write failed', error); // The journal entry stays, and the next writer undoes it.
    }
  }

  #createPrivateFolders(): void {
    const missing = [JOURNAL_FOLDER, TRASH_FOLDER, STAGING_FOLDER].filter((name) => !existsSync(this.absolute(name)));
    if (missing.length === 0) return;
    for (const folder of missing) mkdirSync(this.absolute(folder), { recursive: true });
    for (const folder of [PRIVATE_FOLDER, '']) flushFolderSync(this.absolute(folder));
  }

  #recover(): void {
    if (journalEntries(this.root).length === 0 && readdirSync(this.absolute(STAGING_FOLDER)).length === 0) return;
    try {
      // Whoever holds the lock has settled the journal already, so a reader need not wait for it.
      const abandoned = this.catalogue.withoutWaiting(() => this.#locked(() => abandonedStaging(this.root)));
      for (const path of abandoned) discard(path);
    } catch (error) {
      if (!/^SQLITE_(BUSY|READONLY)/.test(codeOf(error))) throw error;
    }
  }
}

export function newScratch(library: Library): Scratch {
  const entry = library.stagingPath();
  const entryPath = library.absolute(entry);
  return { entry, entryPath, spillFolder: `${entryPath}.spill` };
}

export function discardScratch({ entryPath, spillFolder }: Scratch): void {
  discard(entryPath);
  discard(spillFolder);
}
