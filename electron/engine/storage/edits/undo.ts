import type { UndoStep } from '../../../contract/filing.ts';
import type { Library, Write } from '../library.ts';
import { restoreWithin } from '../trash.ts';
import { checkNotOwned, spelledFolder } from './destination.ts';
import { makeFolders, moveFolder } from './folders.ts';
import { noteItems, tagItems } from './labels.ts';
import { moveItem } from './move.ts';
import { giveNames } from './rename.ts';

/** Takes edits back, all or none, under the same checks as any edit. A name that was taken since gets a counter. */
export function undoEdits(library: Library, steps: UndoStep[]): void {
  // An empty folder is not part of the journal, so it comes back whatever becomes of the rest.
  const removed = steps.flatMap((step) => (step.kind === 'restore-folder' ? step.folders : []));
  if (removed.length > 0) makeFolders(library, () => removed.map((folder) => spelledFolder(library, folder)));
  library.write((write) => {
    const folders = new Map<string, string>();
    for (const step of steps.toReversed()) undoStep(library, write, step, folders);
  });
}

/** `folders` has those that were checked already. */
function undoStep(library: Library, write: Write, step: UndoStep, folders: Map<string, string>): unknown {
  switch (step.kind) {
    case 'move': {
      const folder = folders.get(step.to) ?? spelledFolder(library, step.to);
      if (!folders.has(step.to)) checkNotOwned(library, folder);
      folders.set(step.to, folder);
      return moveItem(library, write, step.id, folder, step.filedBy, step.name);
    }
    case 'rename':
      return giveNames(library, write, step.id, step);
    case 'tag':
      return tagItems(library, write, [step.id], step);
    case 'note':
      return noteItems(library, write, [step.id], step.note ?? '');
    case 'move-folder':
      return moveFolder(library, write, step.path, step.to);
    case 'restore-folder':
      return restoreWithin(library, write, step.ids);
  }
}
