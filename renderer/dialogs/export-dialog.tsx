import { type ReactNode, useState } from 'react';
import type { ArchiveFormat } from '../../electron/contract/archives.ts';
import type { Search } from '../../electron/contract/search.ts';
import { tell } from '../bridge.ts';
import { Choices, DialogForm, Field, textOf } from '../components/form.tsx';
import { Modal } from '../components/modal.tsx';
import { formatCount } from '../format.ts';
import { closeDialog } from '../state/dialog.ts';
import { isNarrowed, query } from '../state/query.ts';
import { selection } from '../state/selection.ts';

type Scope = 'library' | 'search' | 'selection';

const FORMATS: Record<ArchiveFormat, string> = { zip: 'ZIP file', folder: 'Folder', bagit: 'BagIt bag' };

export function ExportDialog(): ReactNode {
  // What is in the trash is never exported.
  const [search] = useState(query.get);
  const [ids] = useState(search.view === 'trash' ? [] : selection.get());
  const hasSearch = search.view !== 'trash' && (isNarrowed(search) || search.view !== 'all');
  const [scope, setScope] = useState<Scope>(ids.length > 1 ? 'selection' : hasSearch ? 'search' : 'library');
  const [format, setFormat] = useState<ArchiveFormat>('zip');

  const labels = {
    library: 'The whole library',
    ...(hasSearch && { search: 'Everything in the list' }),
    ...(ids.length > 0 && { selection: formatCount(ids.length, 'selected item') }),
  };
  const scopes: Record<Scope, { search?: Search; ids?: string[] }> = {
    library: {},
    search: { search: { ...search, offset: 0, limit: Number.MAX_SAFE_INTEGER } },
    selection: { ids },
  };

  async function start(values: FormData): Promise<void> {
    closeDialog();
    tell('export', { ...scopes[scope], format, recipient: textOf(values, 'recipient')?.trim() });
  }

  return (
    <Modal title="Export">
      <DialogForm action="Export…" onSubmit={start}>
        <Choices<Scope> legend="What" labels={labels} value={scope} onChange={setScope} />
        <Choices legend="As" labels={FORMATS} value={format} onChange={setFormat} />
        {format === 'zip' && (
          <Field label="Encrypt to an age public key (optional)">
            <input name="recipient" placeholder="age1…" pattern="\s*age1\w+\s*" title="It starts with age1." />
          </Field>
        )}
        <p className="faint">
          Messages bring their attachments. The archive has an index that Excel opens, and can be imported again.
          {scope === 'search' && ' A whole mailbox comes only if you select it, or search for type:mailbox.'}
        </p>
      </DialogForm>
    </Modal>
  );
}
