import { type ReactNode, useState } from 'react';
import type { PdfChoice, PrintPreview } from '../../electron/contract/printing.ts';
import { request } from '../bridge.ts';
import { DialogForm } from '../components/form.tsx';
import { Modal } from '../components/modal.tsx';
import { Loading } from '../components/placeholder.tsx';
import { formatCount, formatNumber } from '../format.ts';
import { FolderChoice } from '../saving/folder-choice.tsx';
import { NamesPreview } from '../saving/names-preview.tsx';
import { PatternField } from '../saving/pattern-field.tsx';
import { closeDialog } from '../state/dialog.ts';
import { showError } from '../state/notices.ts';
import { useLoaded } from '../state/store.ts';

const PREVIEWED_NAMES = 50;

export function PdfDialog({ ids }: { ids: string[] }): ReactNode {
  const { value, error } = useLoaded(null, () => Promise.all([request('pdf-choice'), request('preview-print', ids)]));
  return (
    <Modal title="Save as PDF" wide>
      {value ? <PdfForm last={value[0]} preview={value[1]} selected={ids.length} /> : (error ?? <Loading />)}
    </Modal>
  );
}

function PdfForm({ last, preview, selected }: { last: PdfChoice; preview: PrintPreview; selected: number }): ReactNode {
  const { messageIds: ids, attachments } = preview;
  const [name, setName] = useState(last.name);
  const [folder, setFolder] = useState(last.folder);
  const [withAttachments, setWithAttachments] = useState(last.withAttachments);
  const names = useLoaded(name, () =>
    request('preview-names', { ids: ids.slice(0, PREVIEWED_NAMES), name, asPdf: true }),
  );
  const others = selected - ids.length;
  const skipping = others > 0 ? `, skipping ${formatCount(others, 'other item')}` : '';

  async function save(): Promise<void> {
    if (await request('save-pdfs', { ids, name, withAttachments })) closeDialog();
  }

  return (
    <DialogForm action={folder ? 'Save' : 'Save…'} isValid={ids.length > 0 && !names.error} onSubmit={save}>
      <PatternField label="Name" value={name} onChange={setName} />
      <NamesPreview
        status={ids.length > 0 ? `${formatCount(ids.length, 'message')} to save${skipping}` : 'No message is selected'}
        names={names}
      />
      <label className="choice">
        <input
          type="checkbox"
          checked={withAttachments}
          onChange={({ target }) => setWithAttachments(target.checked)}
        />
        Append attached PDFs and pictures ({formatNumber(attachments)})
      </label>
      <FolderChoice folder={folder} onChoose={() => request('choose-pdf-folder').then(setFolder, showError)} />
    </DialogForm>
  );
}
