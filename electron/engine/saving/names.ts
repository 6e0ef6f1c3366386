import { pathKey } from '../catalogue/paths.ts';
import { MAX_PATH_LENGTH, safeName } from '../filing/names.ts';

/** The longest path that Explorer and Office open. */
const MAX_FULL_PATH = 255;
const SHORTEST_NAME = 40;
/** Leaves room for the suffix of an unfinished copy. */
const MAX_NAME_BYTES = 250;
/** A lower counter is found again quickly enough, and most names never get so far. */
const LEAST_REMEMBERED = 10;

/** The longest name that Explorer and Office open in this folder. */
export function longestNameIn(folder: string): number {
  return Math.max(Math.min(MAX_FULL_PATH - folder.length - 1, MAX_PATH_LENGTH), SHORTEST_NAME);
}

export function nameOfCopy(wanted: string, maxLength: number, counter = 1): string {
  let name = safeName(wanted, { maxLength, counter });
  while (Buffer.byteLength(name) > MAX_NAME_BYTES) name = safeName(wanted, { maxLength: name.length - 1, counter });
  return name;
}

/** The names in a folder, without regard to case. */
export class Names {
  readonly #counters = new Map<string, number>();

  constructor(
    private readonly maxLength: number,
    private readonly taken: { has(key: string): boolean; add(key: string, value: null): unknown },
  ) {}

  add(name: string): void {
    this.taken.add(pathKey(name), null);
  }

  /** The nearest safe name that is free. */
  claim(wanted: string): string {
    for (let counter = (this.#counters.get(wanted) ?? 0) + 1; ; counter += 1) {
      const name = nameOfCopy(wanted, this.maxLength, counter);
      if (this.taken.has(pathKey(name))) continue;
      if (counter >= LEAST_REMEMBERED) this.#counters.set(wanted, counter);
      this.add(name);
      return name;
    }
  }
}
