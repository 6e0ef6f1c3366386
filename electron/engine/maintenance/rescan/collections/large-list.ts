import { ScratchMap } from '../../../catalogue/sqlite/scratch-map.ts';

const PAGE_VALUES = 1000;
/** Pages are read in order, so a cache gains little. */
const CACHE_KB = 500;

/** A list of JSON values that keeps only its last page in memory. A value must not be changed once it is in it. */
export class LargeList<Value> {
  readonly #fullPages = new ScratchMap<Value[]>(CACHE_KB);
  #lastPage: Value[] = [];

  get size(): number {
    return this.#fullPages.size * PAGE_VALUES + this.#lastPage.length;
  }

  push(value: Value): void {
    if (this.#lastPage.push(value) < PAGE_VALUES) return;
    this.#fullPages.add(String(this.#fullPages.size), this.#lastPage);
    this.#lastPage = [];
  }

  /** What is pushed meanwhile gets its turn too. */
  *[Symbol.iterator](): Generator<Value> {
    for (let number = 0; number <= this.#fullPages.size; number += 1) yield* this.#page(number);
  }

  *reversed(): Generator<Value> {
    for (let number = this.#fullPages.size; number >= 0; number -= 1) yield* this.#page(number).toReversed();
  }

  clear(): void {
    this.#fullPages.clear();
    this.#lastPage = [];
  }

  #page(number: number): Value[] {
    return this.#fullPages.get(String(number)) ?? this.#lastPage;
  }
}
