import type { Item } from './item.ts';

/** One change, exactly as `intray history --json` prints it. It holds no words of the item's. */
export interface HistoryEntry {
  at: string;
  /** account@computer */
  actor: string;
  action: string;
  /** Of the item or webhook, or `WHOLE_LIBRARY`. A change to an item covers all that came out of it. */
  id: string;
}

/** One change stands for an export of everything, so that nightly backups do not swamp the history. */
export const WHOLE_LIBRARY = 'library';

/** A top-level item whose file still holds something that was erased. */
export interface Holder extends Pick<Item, 'id' | 'kind' | 'path'> {
  /** How many items would go with it. */
  otherItems: number;
}

export interface Erasure {
  deleted: number;
  /** Left out when there are none. */
  stillIn?: Holder[];
}
