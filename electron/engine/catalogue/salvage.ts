import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { PRIVATE_FOLDER } from '../layout.ts';
import { log } from '../log.ts';
import type { ItemRow } from './item-row.ts';
import { pathKey } from './paths.ts';
import { type EarlierItem, earlierItemOf } from './recovery/earlier-items.ts';
import { openSqlite } from './sqlite/open.ts';

const SET_ASIDE = /^catalogue-damaged-.*\.sqlite$/;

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

  byPath(path: string): EarlierItem | undefined {
    return this.#find('path_key', pathKey(path));
  }

  byId(id: string): EarlierItem | undefined {
    return this.#find('id', id);
  }

  close(): void {
    this.#database?.close();
  }

  #find(column: string, value: string): EarlierItem | undefined {
    try {
      const row = this.#database?.prepare<[string], ItemRow>(`SELECT * FROM items WHERE ${column} = ?`).get(value);
      return row && earlierItemOf(row);
    } catch (error) {
      log('reading the damaged catalogue failed', error);
      return undefined;
    }
  }
}
