import type { Connection } from '../sqlite/connection.ts';
import { Mask } from './mask.ts';

/** What follows `FROM` in a query that gives each matching item's number, as `rowid`. */
export type Source = [sql: string, ...values: string[]];

export const EVERY_ITEM: Source = ['items INDEXED BY items_by_size'];
export const IN_TRASH = 'items INDEXED BY items_in_trash WHERE trashed_with IS NOT NULL';

const KEPT = { masks: 256, bytes: 32_000_000 };
const [COMMA, ZERO] = [0x2c, 0x30];

/** The latest masks, oldest first. Typing, scrolling and sorting ask for most of them again. */
const KEPT_BY_CONNECTION = new WeakMap<Connection, { state: string; masks: Map<string, Mask> }>();

export function lastNumber(catalogue: Connection): number {
  return catalogue.sql<number | null>('SELECT max(number) FROM items').pluck().get() ?? 0;
}

export function emptyMask(catalogue: Connection): Mask {
  return Mask.upTo(lastNumber(catalogue));
}

/** The caller may change it. */
export function readMask(catalogue: Connection, source: Source): Mask {
  return keptMask(catalogue, JSON.stringify(source), () => addMatches(catalogue, source, emptyMask(catalogue)));
}

/** It also holds numbers that no item has. */
export function outsideTrash(catalogue: Connection): Mask {
  return readMask(catalogue, [IN_TRASH]).invert();
}

/** What `make` gave for this key, for as long as the catalogue has not changed. */
export function keptMask(catalogue: Connection, key: string, make: () => Mask): Mask {
  const masks = keptIn(catalogue);
  if (!masks) return make();
  const mask = masks.get(key) ?? make();
  masks.delete(key);
  masks.set(key, mask);
  for (const oldest of masks.keys()) {
    if (masks.size <= Math.min(KEPT.masks, KEPT.bytes / mask.bits.length)) break;
    masks.delete(oldest);
  }
  return mask.copy();
}

export function isKept(catalogue: Connection, key: string): boolean {
  return keptIn(catalogue)?.has(key) ?? false;
}

function keptIn(catalogue: Connection): Map<string, Mask> | undefined {
  const { state } = catalogue;
  if (state === undefined) return undefined;
  if (KEPT_BY_CONNECTION.get(catalogue)?.state !== state)
    KEPT_BY_CONNECTION.set(catalogue, { state, masks: new Map() });
  return KEPT_BY_CONNECTION.get(catalogue)?.masks;
}

export function addMatches(catalogue: Connection, [source, ...values]: Source, mask: Mask): Mask {
  const query = catalogue.sql<Buffer | null>(`SELECT ${listOf('rowid')} FROM ${source}`);
  return addListed(mask, query.pluck().get(...values));
}

/** SQL for a column of numbers as one list of digits, because handing over rows one by one costs several times as much. */
export function listOf(column: string): string {
  return `CAST(group_concat(${column}) || ',' AS BLOB)`;
}

export function addListed(mask: Mask, list: Buffer | null | undefined): Mask {
  if (!list) return mask;
  for (let index = 0, number = 0; index < list.length; index += 1) {
    const character = list[index] ?? COMMA;
    if (character === COMMA) mask.add(number);
    number = character === COMMA ? 0 : number * 10 + character - ZERO;
  }
  return mask;
}
