import { type ReactNode, useState } from 'react';
import type { ArchiveFormat } from '../../electron/contract/archives.ts';
import type { Search } from '../../electron/contract/search.ts';
import { tell } from '../bridge.ts';
import { Choices, DialogForm, Field, textOf } from '../components/form.tsx';
import { Modal } from '../components/modal.tsx';
import { formatCount } from '../format.ts';
import { closeDialog } from '../state/dialog.ts';
import { isInView, isNarrowed, query } from '../state/query.ts';
import { selection } from '../state/selection.ts';

type Scope = 'library' | 'search' | 'selection';

const FORMATS: Partial<Record<ArchiveFormat, string>> = { zip: 'ZIP file', folder: 'Folder' };

export function ExportDialog(): ReactNode {
  // What is in the trash is never exported.
  const [search] = useState(query.get);
  const [ids] = useState(search.view === 'trash' ? [] : selection.get());
  const hasSearch = search.view !== 'trash' && (isNarrowed(search) || search.view !== 'all' || !isInView(search));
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
    const [since, recipient] = [textOf(values, 'since'), textOf(values, 'recipient')?.trim()];
    if (recipient && format !== 'zip') throw new Error('Only a ZIP can be encrypted. Choose that, or clear the key.');
    closeDialog();
    tell('export', { ...scopes[scope], format, since, recipient });
  }

  return (
    <Modal title="Export">
      <DialogForm action="Export…" onSubmit={start}>
        <Choices<Scope> legend="What" labels={labels} value={scope} onChange={setScope} />
        <Choices legend="As" labels={FORMATS} value={format === 'bagit' ? 'folder' : format} onChange={setFormat} />
        <p className="faint">
          Messages bring their attachments. The archive has an index that Excel opens, and can be imported again.
          {scope === 'search' && ' A whole mailbox comes only if you select it, or search for type:mailbox.'}
        </p>
        <details>
          <summary className="faint">More options</summary>
          <div className="field-row">
            <Field label="Only what was added or changed since">
              <input name="since" type="date" max="9999-12-31" />
            </Field>
          </div>
          <div className="field-row">
            <Field label="Encrypt the ZIP to an age public key">
              <input name="recipient" placeholder="age1…" pattern="\s*age1\w+\s*" title="It starts with age1." />
            </Field>
          </div>
          <div className="field-row">
            <label className="choice">
              <input
                type="checkbox"
                checked={format === 'bagit'}
                onChange={({ target }) => setFormat(target.checked ? 'bagit' : 'folder')}
              />
              Write the folder as a BagIt bag, for a records archive
            </label>
          </div>
        </details>
      </DialogForm>
    </Modal>
  );
}
