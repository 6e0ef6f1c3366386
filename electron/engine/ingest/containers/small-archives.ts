import type { Item } from '../../../contract/item.ts';
import { isArchive } from '../../../contract/packed.ts';
import { CHUNK_BYTES } from '../../bytes/content.ts';
import { inGroups } from '../../groups.ts';
import { logged } from '../../log.ts';
import type { Container } from './opener.ts';

const LARGEST_BYTES = CHUNK_BYTES;
const AT_ONCE = 128;

/** Undefined unless it is an archive that was never opened. */
type Recognise = () => Promise<Container | undefined>;

/**
 * Opens small archives several at a time, so that they share commits: one each would cost more than storing the mail
 * that they came in. Whatever this leaves is opened alone, where a failure is reported for its own input.
 */
export class SmallArchives {
  readonly #waiting = new Map<string, Recognise>();
  /** Those that have had their turn, and whether they were opened. */
  readonly #outcomes = new Map<string, boolean>();

  /** Passes over any other item. */
  add(item: Item, recognise: Recognise): void {
    const isSmall = item.status === 'partial' && item.size <= LARGEST_BYTES && isArchive(item);
    if (isSmall && !this.#outcomes.has(item.id)) this.#waiting.set(item.id, recognise);
  }

  /** Whether this item was opened here. If it is still waiting, all that wait are opened first. */
  async settle(id: string): Promise<boolean> {
    if (this.#waiting.has(id)) {
      const waiting = [...this.#waiting];
      this.#waiting.clear();
      for (const [each] of waiting) this.#outcomes.set(each, false);
      for (const group of inGroups(waiting, AT_ONCE)) {
        await this.#open(group.map(([, recognise]) => recognise)).catch(logged('opening archives together failed'));
      }
    }
    const isOpened = this.#outcomes.get(id) ?? false;
    this.#outcomes.delete(id);
    return isOpened;
  }

  async #open(group: Recognise[]): Promise<void> {
    const recognised = await Promise.all(group.map((recognise) => recognise()));
    const containers = recognised.filter((container) => container !== undefined);
    const { unpackTogether } = await import('./archive/archive.ts');
    for (const { item } of await unpackTogether(containers)) this.#outcomes.set(item.id, true);
  }
}
