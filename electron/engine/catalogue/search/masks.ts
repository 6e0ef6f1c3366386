// Sets of items. The functions that combine them change their first argument.

import type { Connection } from '../sqlite/connection.ts';

/** The byte at an item's number is 1 if the item is in the set. */
export type Mask = Uint8Array;

/** What follows `FROM` in a query that gives each matching item's number, as `rowid`. */
export type Source = [sql: string, ...values: string[]];

export function maskLength(catalogue: Connection): number {
  return 1 + (catalogue.sql<number | null>('SELECT max(number) FROM items').pluck().get() ?? 0);
}

export function readMask(catalogue: Connection, [source, ...values]: Source): Mask {
  // As one JSON text, because handing over rows one by one costs several times as much.
  const numbers = catalogue.sql<string>(`SELECT json_group_array(rowid) FROM ${source}`).pluck();
  const mask = new Uint8Array(maskLength(catalogue));
  for (const number of JSON.parse(numbers.get(...values) ?? '[]') as number[]) mask[number] = 1;
  return mask;
}

export function intersect(mask: Mask, other: Mask): Mask {
  for (let number = 0; number < mask.length; number += 1) if (!other[number]) mask[number] = 0;
  return mask;
}

export function unite(mask: Mask, other: Mask): Mask {
  for (let number = 0; number < mask.length; number += 1) if (other[number]) mask[number] = 1;
  return mask;
}

/** The result also holds numbers that no item has. */
export function invert(mask: Mask): Mask {
  for (let number = 0; number < mask.length; number += 1) mask[number] = mask[number] ? 0 : 1;
  return mask;
}

export function sizeOf(mask: Mask): number {
  let size = 0;
  for (let number = 0; number < mask.length; number += 1) if (mask[number]) size += 1;
  return size;
}
