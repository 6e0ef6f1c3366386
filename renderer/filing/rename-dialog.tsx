import '../saving/saving.css';
import { type ReactNode, useState } from 'react';
import { request } from '../bridge.ts';
import { DialogForm } from '../components/form.tsx';
import { Modal } from '../components/modal.tsx';
import { formatCount, plain } from '../format.ts';
import { PatternField } from '../saving/pattern-field.tsx';
import { closeDialog } from '../state/dialog.ts';
import { useLoaded } from '../state/store.ts';
import { renameItems } from './item-edits.ts';

const PREVIEWED_ITEMS = 5;

/** Several items cannot share a name, so they are renamed by a pattern. */
export function RenameDialog({ ids }: { ids: string[] }): ReactNode {
  const [name, setName] = useState('{date} {sender} {name}');
  // One by one, since the items lie in different folders and their names need not clash.
  const { value: names = [], error } = useLoaded(name, async () => {
    const previews = ids.slice(0, PREVIEWED_ITEMS).map((id) => request('preview-names', { ids: [id], name }));
    return (await Promise.all(previews)).flat();
  });
  return (
    <Modal title={`Rename ${formatCount(ids.length, 'item')}`} wide>
      <DialogForm action="Rename" onSubmit={() => renameItems(ids, { name, isPattern: true }).then(closeDialog)}>
        <PatternField label="Name" value={name} onChange={setName} isFirst />
        <section className="preview-box" aria-label="Preview">
          {error && <p className="trouble">{error}</p>}
          <ul>
            {names.map(({ from, to }, index) => (
              <li key={ids[index]}>
                <span className="clipped">{plain(to)}</span>
                <span className="clipped faint">{plain(from)}</span>
              </li>
            ))}
          </ul>
        </section>
        <p className="faint">Each file keeps its ending. A name that is taken gets a number.</p>
      </DialogForm>
    </Modal>
  );
}
