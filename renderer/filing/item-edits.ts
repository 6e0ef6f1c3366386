import type { Edited, MayLeaveOpen } from '../../electron/contract/filing.ts';
import { request } from '../bridge.ts';
import { formatCount, formatNumber, titleOf } from '../format.ts';
import { dismissNotice, showNotice } from '../state/notices.ts';
import { query } from '../state/query.ts';
import { select, selection, selectsNext, shownDetails } from '../state/selection.ts';
import { offerUndo } from '../state/undo.ts';

const SLOW_MS = 800;

/** Such as “Offer for March”, or 3 items. */
export function describeItems(ids: string[]): string {
  const item = shownDetails.get()?.item;
  return item && ids.length === 1 && item.id === ids[0] ? `“${titleOf(item)}”` : formatCount(ids.length, 'item');
}

/** Says which items stayed as they were because a file of theirs is open, and gives the others. */
export function withoutOpen(ids: string[], { leftOpen = [] }: MayLeaveOpen): string[] {
  for (const { error } of leftOpen) showNotice({ text: error.message, important: true });
  return ids.filter((id) => !leftOpen.some((open) => open.ids.includes(id)));
}

/** Null sends them back to what is not filed. */
export async function moveItems(ids: string[], to: string | null): Promise<void> {
  const all = describeItems(ids);
  const moved = await edit(ids, () => request('move', { ids, to }));
  const what = moved.leftOpen ? formatCount(withoutOpen(ids, moved).length, 'item') : all;
  if (moved.count === 0) showNotice({ text: 'Nothing moved: that is where it is already.', important: false });
  else announce(ids, moved, `Moved ${what} to ${moved.path || 'Not filed yet'}.`, `Moved ${what} back.`);
}

export async function renameItems(ids: string[], naming: { name: string; isPattern?: boolean }): Promise<void> {
  const all = describeItems(ids);
  const renamed = await edit(ids, () => request('rename', { ids, ...naming }));
  const what = renamed.leftOpen ? formatCount(withoutOpen(ids, renamed).length, 'item') : all;
  announce(ids, renamed, `Renamed ${what}.`, `Undid renaming ${what}.`);
}

export async function tagItems(ids: string[], change: { add?: string[]; remove?: string[] }): Promise<void> {
  const what = describeItems(ids);
  const tagged = await edit(ids, () => request('tag', { ids, ...change }));
  announce(ids, tagged, `Changed the tags of ${what}.`, `Put back the tags of ${what}.`);
}

export async function noteItems(ids: string[], text: string): Promise<void> {
  const what = describeItems(ids);
  const noted = await edit(ids, () => request('note', { ids, text }));
  announce(ids, noted, `${text.trim() ? 'Saved' : 'Removed'} the note on ${what}.`, `Undid the note on ${what}.`);
}

/** If the edit takes the selection out of the list, the next row is selected, so that filing can go straight on. */
async function edit<T extends Edited>(ids: string[], change: () => Promise<T>): Promise<T> {
  const [listed, selected] = [query.get(), selection.get()];
  const total = async (): Promise<number> => (await request('search', { ...listed, offset: 0, limit: 0 })).total;
  const before = await total();
  const edited = await whileSaying(`Working on ${describeItems(ids)}…`, change());
  const hasLeft = selected.includes(ids[0] ?? '') && (await total()) < before;
  if (hasLeft && selection.get() === selected) {
    select([]);
    selectsNext.set(true);
  }
  return edited;
}

async function whileSaying<T>(text: string, work: Promise<T>): Promise<T> {
  let notice = 0;
  const timer = setTimeout(() => {
    notice = showNotice({ text, important: true, isLasting: true });
  }, SLOW_MS);
  try {
    return await work;
  } finally {
    clearTimeout(timer);
    dismissNotice(notice);
  }
}

function announce(ids: string[], { undo }: Edited, done: string, undone: string): void {
  if (undo.length === 0) return;
  const listed = query.get();
  let steps = undo;
  offerUndo(done, async () => {
    const { leftOpen } = await request('undo', steps);
    if (leftOpen) {
      // Trying again takes back only what is left.
      const [open, all] = [new Set(leftOpen.flatMap(({ ids }) => ids)), steps.length];
      steps = steps.filter((step) => 'id' in step && open.has(step.id));
      const reasons = leftOpen.map(({ error }) => error.message).join(' ');
      throw new Error(`Undid that for ${formatNumber(all - steps.length)} of ${formatCount(all, 'item')}. ${reasons}`);
    }
    if (query.get() === listed) select(ids);
    return undone;
  });
}
