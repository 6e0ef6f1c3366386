import type { Item } from '../../../../contract/item.ts';
import { isArchive } from '../../../../contract/packed.ts';
import type { Described } from '../../unpack/describe.ts';

export const UNFINISHED: Pick<Item, 'status' | 'warnings'> = {
  status: 'partial',
  warnings: ['Not all of its files are unpacked yet. Unpack it, or add it again, to continue.'],
};

/** An archive that is to be unpacked is stored as unfinished, so that an interruption cannot hide that. */
export function markIfArchive({ item, facts }: Pick<Described, 'item' | 'facts'>): void {
  if (item.status !== 'ok' || item.size === 0 || !isArchive(item)) return;
  Object.assign(item, UNFINISHED);
  facts.unfinished = true;
}
