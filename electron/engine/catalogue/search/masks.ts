// Sets of items. The functions that combine them change their first argument.

/** The byte at an item's number is 1 if the item is in the set. */
export type Mask = Uint8Array;

/** Arithmetic on this is several times as quick as a condition, which the processor cannot foresee. */
export function at(mask: Mask, number: number): number {
  return mask[number] ?? 0;
}

export function intersect(mask: Mask, other: Mask): Mask {
  for (let number = 0; number < mask.length; number += 1) mask[number] = at(mask, number) & at(other, number);
  return mask;
}

export function unite(mask: Mask, other: Mask): Mask {
  for (let number = 0; number < mask.length; number += 1) mask[number] = at(mask, number) | at(other, number);
  return mask;
}

/** The result also holds numbers that no item has. */
export function invert(mask: Mask): Mask {
  for (let number = 0; number < mask.length; number += 1) mask[number] = at(mask, number) ^ 1;
  return mask;
}

export function sizeOf(mask: Mask): number {
  let size = 0;
  for (let number = 0; number < mask.length; number += 1) size += at(mask, number);
  return size;
}
