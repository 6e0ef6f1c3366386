import './detail.css';
import {
  ArchiveRestore,
  CircleAlert,
  Download,
  FileDown,
  Files,
  FolderDown,
  FolderInput,
  MousePointerClick,
  NotepadText,
  Package,
  Pencil,
  Printer,
  Tag,
  Trash2,
} from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { request } from '../bridge.ts';
import { runCommand } from '../commands.ts';
import { Button } from '../components/button.tsx';
import { Loading, Placeholder } from '../components/placeholder.tsx';
import { formatCount } from '../format.ts';
import { revision } from '../state/from-main.ts';
import { query } from '../state/query.ts';
import { select, selection, shownDetails } from '../state/selection.ts';
import { useLoaded, useStore } from '../state/store.ts';
import { ItemView } from './item-view.tsx';

export function DetailPane(): ReactNode {
  const [id, ...others] = useStore(selection);
  return (
    <main className="detail-pane" aria-label="Details">
      {id === undefined && (
        <Placeholder
          icon={MousePointerClick}
          title="No item selected"
          text="Drop mail and files anywhere to add more."
        />
      )}
      {id !== undefined && (others.length > 0 ? <Several count={others.length + 1} /> : <One id={id} />)}
    </main>
  );
}

function One({ id }: { id: string }): ReactNode {
  const { value, error } = useLoaded(`${id} ${useStore(revision)}`, async () => ({
    id,
    details: await request('details', id),
  }));
  useEffect(() => {
    shownDetails.set(value?.details ?? null);
    // The item was deleted for good.
    if (value?.details === null && selection.get()[0] === value.id) select([]);
  }, [value]);

  if (error) return <Placeholder icon={CircleAlert} title="This item cannot be shown" text={error} />;
  if (!value?.details || value.id !== id) return <Loading />;
  return <ItemView key={id} details={value.details} />;
}

function Several({ count }: { count: number }): ReactNode {
  const isInTrash = useStore(query).view === 'trash';
  return (
    <Placeholder
      icon={Files}
      title={`${formatCount(count, 'item')} selected`}
      text="Drag them to a folder or another program, or:"
    >
      {!isInTrash && (
        <div className="button-row several-filing">
          <Button label="Move to…" icon={FolderInput} onClick={() => runCommand('move')} />
          <Button label="Rename…" icon={Pencil} onClick={() => runCommand('rename')} />
          <Button label="Tags…" icon={Tag} onClick={() => runCommand('tag')} />
          <Button label="Note…" icon={NotepadText} onClick={() => runCommand('note')} />
        </div>
      )}
      <Button label="Save copies" icon={Download} onClick={() => runCommand('save-copy')} />
      {isInTrash ? (
        <Button label="Restore" icon={ArchiveRestore} onClick={() => runCommand('restore')} />
      ) : (
        <>
          <Button label="Save attachments…" icon={FolderDown} onClick={() => runCommand('save-attachments')} />
          <Button label="Save as PDF…" icon={FileDown} onClick={() => runCommand('save-pdf')} />
          <Button label="Print…" icon={Printer} onClick={() => runCommand('print')} />
          <Button label="Export…" icon={Package} onClick={() => runCommand('export')} />
          <Button label="Remove" icon={Trash2} onClick={() => runCommand('remove')} />
        </>
      )}
    </Placeholder>
  );
}
