import type { UndoStep } from '../../../contract/filing.ts';
import { tagKey } from '../../catalogue/organising/labels.ts';
import { parseNote, parseTag } from '../../filing/typed-names.ts';
import type { Library, Write } from '../library.ts';
import { editEach } from './steps.ts';

export interface TagChange {
  add?: string[];
  remove?: string[];
}

/** Inside a caller's `library.write`. A tag that is both removed and added stays. */
export function tagItems(library: Library, write: Write, ids: string[], change: TagChange): UndoStep[] {
  const added = (change.add ?? []).map(parseTag);
  const removed = new Set((change.remove ?? []).map((tag) => tagKey(parseTag(tag))));
  return editEach(write, ids, (id) => {
    const before = library.items.get(id).tags;
    const after = [...before.filter((tag) => !removed.has(tagKey(tag))), ...added];
    const [add, remove] = [without(before, after), without(after, before)];
    if (add.length + remove.length === 0) return [];
    write.writer.setTags(id, after);
    return [{ kind: 'tag', id, add, remove }];
  });
}

/** Inside a caller's `library.write`. An empty text removes the note. */
export function noteItems(library: Library, write: Write, ids: string[], text: string): UndoStep[] {
  const note = parseNote(text);
  return editEach(write, ids, (id) => {
    const before = library.items.get(id).note;
    if (before === note) return [];
    write.writer.setNote(id, note);
    return [{ kind: 'note', id, note: before }];
  });
}

function without(tags: string[], others: string[]): string[] {
  const keys = new Set(others.map(tagKey));
  return tags.filter((tag) => !keys.has(tagKey(tag)));
}
