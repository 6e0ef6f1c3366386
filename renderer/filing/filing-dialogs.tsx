import { type ReactNode, useMemo } from 'react';
import type { Folder } from '../../electron/contract/filing.ts';
import { request } from '../bridge.ts';
import { DialogForm, Field, textOf } from '../components/form.tsx';
import { Modal } from '../components/modal.tsx';
import { formatCount } from '../format.ts';
import { hasModifier } from '../shortcuts.ts';
import { closeDialog, type Labelling } from '../state/dialog.ts';
import { query } from '../state/query.ts';
import { shownDetails } from '../state/selection.ts';
import { useLoaded } from '../state/store.ts';
import { moveFolder, removeFolder } from './folder-edits.ts';
import { canNest, parentOf } from './folder-paths.ts';
import { FolderPicker } from './folder-picker.tsx';
import { describeItems, moveItems, noteItems } from './item-edits.ts';

export function MoveDialog({ ids }: { ids: string[] }): ReactNode {
  const suggested = useLoaded(ids, async () => {
    const suggestions = await request('suggest-folders', ids);
    const isUnfiled = query.get().view === 'unfiled' || (ids.length === 1 && shownDetails.get()?.filedIn === null);
    return { suggestions, none: isUnfiled ? undefined : 'Not filed yet' };
  });
  const paths = useLoaded(ids, () => request('folder-paths'));
  const destinations = useMemo(
    () => ({
      value: suggested.value && { ...suggested.value, paths: paths.value },
      error: suggested.error ?? paths.error,
    }),
    [suggested, paths],
  );
  return (
    <Modal title={`Move ${describeItems(ids)} to`}>
      <FolderPicker destinations={destinations} onPick={(path) => moveItems(ids, path || null)} />
    </Modal>
  );
}

export function MoveFolderDialog({ folder: { path, name } }: { folder: Folder }): ReactNode {
  const destinations = useLoaded(path, async () => ({
    paths: (await request('folder-paths')).filter((parent) => canNest(path, parent)),
    suggestions: [],
    none: parentOf(path) ? 'Top level' : undefined,
  }));
  return (
    <Modal title={`Move ${name} to`}>
      <FolderPicker destinations={destinations} onPick={(parent) => moveFolder(path, parent)} />
    </Modal>
  );
}

export function RemoveFolderDialog({ folder: { path, name, total, hasChildren } }: { folder: Folder }): ReactNode {
  return (
    <Modal title={`Remove ${name}?`}>
      <DialogForm action="Remove" onSubmit={() => removeFolder(path).then(closeDialog)}>
        <p>
          {hasChildren ? 'It and its subfolders hold' : 'It holds'} {formatCount(total, 'item')}, which will go to the
          trash. You can undo this.
        </p>
      </DialogForm>
    </Modal>
  );
}

export function NoteDialog({ ids, labels: { note, notesDiffer } }: Labelling): ReactNode {
  return (
    <Modal title={`Note on ${describeItems(ids)}`}>
      <DialogForm action="Save" onSubmit={(values) => noteItems(ids, textOf(values, 'note') ?? '').then(closeDialog)}>
        <Field label="Note">
          <textarea
            name="note"
            dir="auto"
            rows={6}
            defaultValue={note ?? ''}
            onKeyDown={(event) =>
              event.key === 'Enter' && hasModifier(event) && event.currentTarget.form?.requestSubmit()
            }
            data-autofocus
          />
        </Field>
        <p className="faint">
          {notesDiffer
            ? 'These items have different notes. This one replaces them all.'
            : 'Search finds a note’s words. An empty note is removed.'}
        </p>
      </DialogForm>
    </Modal>
  );
}
