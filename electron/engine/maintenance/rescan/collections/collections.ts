import { LargeMap, type LargeSet } from '../../../catalogue/sqlite/large-map.ts';
import { LargeList } from './large-list.ts';

/** Makes the lists and maps of one rescan, since staff may have moved, added or deleted any number of files. */
export class Collections {
  readonly #made: { clear(): void }[] = [];

  /** Gives back their memory and their temporary files when `work` ends. */
  static async during<T>(work: (collections: Collections) => Promise<T>): Promise<T> {
    const collections = new Collections();
    try {
      return await work(collections);
    } finally {
      for (const collection of collections.#made) collection.clear();
    }
  }

  /** Of those among `values` that pass the test. */
  list<Value>(values: Iterable<Value> = [], test: (value: Value) => boolean = () => true): LargeList<Value> {
    const list = new LargeList<Value>();
    this.#made.push(list);
    for (const value of values) if (test(value)) list.push(value);
    return list;
  }

  map<Value>(): LargeMap<Value> {
    const map = new LargeMap<Value>();
    this.#made.push(map);
    return map;
  }

  /** Of the keys of those among `values` that have one. */
  set<Value>(values: Iterable<Value>, keyOf: (value: Value) => string | false | undefined): LargeSet {
    const set = this.map<true>();
    for (const value of values) {
      const key = keyOf(value);
      if (typeof key === 'string') set.set(key, true);
    }
    return set;
  }
}
