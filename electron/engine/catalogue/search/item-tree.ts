import type { Connection } from '../sqlite/connection.ts';
import { Mask } from './mask.ts';
import { lastNumber } from './read-mask.ts';

const TREES = new WeakMap<Connection, ItemTree>();

/**
 * Each item's parent, in memory, so that a search can pass between messages and attachments without looking up rows.
 * A parent's number is always lower than its children's, and 0 stands for none.
 */
export class ItemTree {
  #parents = new Uint32Array(0);
  #known = { number: 0, id: '', change: 0 };

  /** Call it within a snapshot. Only the items that are new since the last call are read. */
  static of(catalogue: Connection): ItemTree {
    const tree = TREES.get(catalogue) ?? new ItemTree();
    TREES.set(catalogue, tree);
    tree.#update(catalogue);
    return tree;
  }

  parentsOf(mask: Mask): Mask {
    const parents = Mask.upTo(mask.end - 1);
    for (let number = mask.above(0); number > 0; number = mask.above(number)) this.#addParent(parents, number);
    return parents;
  }

  /** Adds all that the items came out of. */
  addAncestors(mask: Mask): Mask {
    for (let number = mask.below(mask.end); number > 0; number = mask.below(number)) this.#addParent(mask, number);
    return mask;
  }

  /** Adds all that came out of the items, but stops at those in `stops`. */
  addDescendants(mask: Mask, stops?: Mask): Mask {
    for (let number = 1; number < this.#parents.length; number += 1) {
      if (mask.has(this.#parents[number] ?? 0) && !stops?.has(number)) mask.add(number);
    }
    return mask;
  }

  /** Takes out those of `parts` whose parents are in the mask. With `addsParents`, that is all of them. */
  foldIntoParents(mask: Mask, parts: Mask, addsParents: boolean): void {
    for (let number = parts.below(parts.end); number > 0; number = parts.below(number)) {
      if (!mask.has(number)) continue;
      if (addsParents) this.#addParent(mask, number);
      if (mask.has(this.#parents[number] ?? 0)) mask.delete(number);
    }
  }

  #addParent(mask: Mask, number: number): void {
    const parent = this.#parents[number];
    if (parent) mask.add(parent);
  }

  #update(catalogue: Connection): void {
    const after = this.#isStale(catalogue) ? 0 : this.#known.number;
    const length = lastNumber(catalogue) + 1;
    if (length === after + 1) return;

    const parents = new Uint32Array(length);
    parents.set(this.#parents.subarray(0, after + 1));
    // Two indexes in the same order are far quicker to go through than the table, unless only its end is wanted.
    const children = `items AS child ${after === 0 ? 'INDEXED BY items_by_parent' : 'NOT INDEXED'}`;
    const pairs = catalogue.sql<string>(`
      SELECT json_array(json_group_array(child.number), json_group_array(parent.number))
      FROM ${children} CROSS JOIN items AS parent ON parent.id = child.parent_id
      WHERE child.parent_id NOT NULL AND child.number > ?`);
    const [numbers, theirParents] = JSON.parse(pairs.pluck().get(after) ?? '') as [number[], number[]];
    for (const [index, number] of numbers.entries()) parents[number] = theirParents[index] ?? 0;

    const latest = catalogue.sql<{ number: number; id: string; change: number }>(`
      SELECT number, id, (SELECT coalesce(max(number), 0) FROM changes) AS change FROM items WHERE number = ?`);
    this.#parents = parents;
    this.#known = latest.get(length - 1) ?? this.#known;
  }

  /** A merge gives items another parent, and a write that is rolled back frees their numbers. */
  #isStale(catalogue: Connection): boolean {
    const stale = catalogue.sql(`
      SELECT 1 WHERE (SELECT id FROM items WHERE number = @number) IS NOT @id
        OR EXISTS (SELECT 1 FROM changes WHERE number > @change AND action = 'merged')`);
    return stale.get(this.#known) !== undefined;
  }
}
