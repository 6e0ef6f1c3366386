import { limitHeapGrowth } from '../../v8-tuning.ts';
import { ScratchMap } from './scratch-map.ts';

/** Few jobs need more, and a map on the disk is many times slower. */
export const ENTRIES_IN_MEMORY = 20_000;
/** A rescan has several maps at once. */
const CACHE_KB = 4000;

/** A map of JSON values that keeps only its first entries in memory. A value must not be changed once it is in it. */
export class LargeMap<Value> {
  readonly #first = new Map<string, { value: Value; group: string | undefined }>();
  readonly #firstByGroup = new Map<string, Map<string, Value>>();
  readonly #rest = new ScratchMap<Value>(CACHE_KB);

  get size(): number {
    return this.#first.size + this.#rest.size;
  }

  /** `group` is for `values`. A key that is set again may lose its place in their order. */
  set(key: string, value: Value, group?: string): void {
    const hasRoom = this.#deleteFromMemory(key) || (this.#rest.size === 0 && this.#first.size < ENTRIES_IN_MEMORY);
    if (hasRoom) {
      this.#first.set(key, { value, group });
      if (this.#first.size === ENTRIES_IN_MEMORY && this.#rest.size === 0) limitHeapGrowth();
      if (group !== undefined)
        this.#firstByGroup.set(group, (this.#firstByGroup.get(group) ?? new Map()).set(key, value));
    } else if (!this.#rest.add(key, value, group)) {
      this.#rest.delete(key);
      this.#rest.add(key, value, group);
    }
  }

  get(key: string): Value | undefined {
    const entry = this.#first.get(key);
    return entry ? entry.value : this.#rest.get(key);
  }

  has(key: string): boolean {
    return this.#first.has(key) || this.#rest.has(key);
  }

  delete(key: string): void {
    if (!this.#deleteFromMemory(key)) this.#rest.delete(key);
  }

  /** All of them or one group's, in the order of setting. Entries may be deleted meanwhile. */
  *values(group?: string): Generator<Value> {
    if (group === undefined) for (const { value } of this.#first.values()) yield value;
    else yield* this.#firstByGroup.get(group)?.values() ?? [];
    if (this.#rest.size > 0) yield* this.#rest.values(group);
  }

  clear(): void {
    this.#first.clear();
    this.#firstByGroup.clear();
    this.#rest.clear();
  }

  #deleteFromMemory(key: string): boolean {
    const group = this.#first.get(key)?.group;
    if (group !== undefined) this.#firstByGroup.get(group)?.delete(key);
    return this.#first.delete(key);
  }
}

/** One that is asked only whether it has a key. */
export type LargeSet = LargeMap<true>;
