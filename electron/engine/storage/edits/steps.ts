import type { UndoStep } from '../../../contract/filing.ts';
import type { Write } from '../library.ts';

/** Edits each item in turn, without piling up the moves and changes of a long selection. One item ends no step. */
export function editEach({ endStep }: Write, ids: string[], edit: (id: string) => UndoStep[]): UndoStep[] {
  return ids.flatMap((id, index) => {
    if (index > 0) endStep();
    return edit(id);
  });
}
