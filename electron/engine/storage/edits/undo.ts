import type { MayLeaveOpen, UndoStep } from '../../../contract/filing.ts';
import { removedAfter } from '../../catalogue/changes.ts';
import type { Library, Write } from '../library.ts';
import { restoreWithin } from '../trash.ts';
import { checkNotOwned, spelledFolder } from './destination.ts';
import { makeFolders, moveFolder } from './folders.ts';
import { noteItems, tagItems } from './labels.ts';
import { moveItem } from './move.ts';
import { exceptOpen } from './open-files.ts';
import { giveNames } from './rename.ts';

/**
 * Takes edits back under the same checks as any edit: all or none, but for the items that have a file open in another
 * program. A name that was taken since gets a counter.
 */
export function undoEdits(library: Library, steps: UndoStep[]): MayLeaveOpen {
  // An empty folder is not part of the journal, so it comes back whatever becomes of the rest.
  const removed = steps.flatMap((step) => (step.kind === 'restore-folder' ? step.folders : []));
  if (removed.length > 0) makeFolders(library, () => removed.map((folder) => spelledFolder(library, folder)));
  const ids = new Set(steps.flatMap((step) => ('id' in step ? step.id : [])));
  return exceptOpen(library, 'put back', [...ids], (closed) =>
    library.write((write) => {
      const [folders, wanted] = [new Map<string, string>(), new Set(closed)];
      for (const step of steps.toReversed()) {
        if (!('id' in step) || wanted.has(step.id)) undoStep(library, write, step, folders);
        write.endStep();
      }
      return {};
    }),
  );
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
      return restoreWithin(library, write, removedAfter(library.catalogue, step.afterChange, step.count));
  }
}
