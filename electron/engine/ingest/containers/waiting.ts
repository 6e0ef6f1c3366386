// A container that needs no key is stored as unfinished until it is opened, so that an interruption cannot hide that.

import type { Item } from '../../../contract/item.ts';
import { isArchive } from '../../../contract/packed.ts';
import { mayBeWrapper } from '../../formats/wrappers/signs.ts';
import type { Described } from '../unpack/describe.ts';

type Entry = Pick<Described, 'item' | 'facts'>;

export const UNFINISHED: Pick<Item, 'status' | 'warnings'> = {
  status: 'partial',
  warnings: ['Not all of its files are unpacked yet. Unpack it, or add it again, to continue.'],
};

export function markIfArchive(entry: Entry): void {
  if (isArchive(entry.item)) markUnfinished(entry);
}

/** For an input itself. A message's reader takes the wrapping off its parts. */
export function markIfWrapper(entry: Entry): void {
  if (entry.item.kind === 'file' && mayBeWrapper(entry.item)) markUnfinished(entry);
}

function markUnfinished({ item, facts }: Entry): void {
  if (item.status !== 'ok' || item.size === 0) return;
  Object.assign(item, UNFINISHED);
  facts.unfinished = true;
}
