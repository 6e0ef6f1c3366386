import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { IntrayError } from '../../../contract/failure.ts';
import type { Item } from '../../../contract/item.ts';
import { type ItemRow, itemFromRow } from '../../catalogue/item-row.ts';
import { openSqlite } from '../../catalogue/sqlite/open.ts';
import { pathKey } from '../../filing/names.ts';
import { CATALOGUE_FILE, JOURNAL_FOLDER, PRIVATE_FOLDER, STAGING_FOLDER } from '../../layout.ts';
import { Library } from '../../storage/library.ts';
import { moveWithoutOverwriting } from '../../storage/no-clobber.ts';
import { abandonedStaging } from '../../storage/staging.ts';
import { toFailure } from '../../system-errors.ts';

const SET_ASIDE = /^catalogue-damaged-.*\.sqlite$/;

export function isCatalogueSound(root: string): boolean {
  let library: Library | undefined;
  try {
    library = Library.open(root);
    return library.database.pragma('integrity_check(1)', { simple: true }) === 'ok';
  } catch (error) {
    if (toFailure(error, 'check the catalogue').code === 'library-damaged') return false;
    throw error;
  } finally {
    library?.close();
  }
}

/** Keeps the damaged catalogue under another name, and leaves the library as one that has none yet. */
export function setCatalogueAside(root: string): void {
  const staging = join(root, STAGING_FOLDER);
  if (existsSync(staging) && abandonedStaging(root).length < readdirSync(staging).length) {
    throw new IntrayError('refused', `Another Intray is writing to ${root}. Close it, and rebuild again.`);
  }
  // Nothing says any more whether a journal entry committed, and undoing one that did would lose files.
  for (const folder of [JOURNAL_FOLDER, STAGING_FOLDER]) rmSync(join(root, folder), { recursive: true, force: true });

  const from = join(root, CATALOGUE_FILE);
  const to = join(root, PRIVATE_FOLDER, `catalogue-damaged-${new Date().toISOString().replaceAll(':', '-')}.sqlite`);
  for (const suffix of ['-wal', '-shm', '-journal', '']) {
    if (existsSync(from + suffix)) moveWithoutOverwriting(from + suffix, to + suffix);
  }
}

/** Whatever can still be read from the catalogue that was last set aside. Damage is often to a few pages only. */
export class Salvage {
  readonly #database: Database | undefined;

  constructor(root: string) {
    const folder = join(root, PRIVATE_FOLDER);
    const name = readdirSync(folder)
      .filter((file) => SET_ASIDE.test(file))
      .sort()
      .at(-1);
    this.#database = name ? openSqlite(join(folder, name), { readonly: true }) : undefined;
  }

  byPath(path: string): Item | undefined {
    return this.#find('path_key', pathKey(path));
  }

  byId(id: string): Item | undefined {
    return this.#find('id', id);
  }

  close(): void {
    this.#database?.close();
  }

  #find(column: string, value: string): Item | undefined {
    try {
      const row = this.#database?.prepare<[string], ItemRow>(`SELECT * FROM items WHERE ${column} = ?`).get(value);
      return row && itemFromRow(row);
    } catch {
      return undefined;
    }
  }
}
