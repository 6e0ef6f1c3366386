import './saving.css';
import { type FormEvent, type ReactNode, useState } from 'react';
import { messageOf } from '../../electron/contract/failure.ts';
import type { SaveChoice, SavePreview, SaveSource } from '../../electron/contract/saving.ts';
import { request } from '../bridge.ts';
import { Button } from '../components/button.tsx';
import { Choices } from '../components/form.tsx';
import { Modal } from '../components/modal.tsx';
import { Loading } from '../components/placeholder.tsx';
import { formatCount } from '../format.ts';
import { closeDialog } from '../state/dialog.ts';
import { revision } from '../state/from-main.ts';
import { query } from '../state/query.ts';
import { selection } from '../state/selection.ts';
import { useLoaded, useStore } from '../state/store.ts';
import { FolderChoice } from './folder-choice.tsx';
import { NamesPreview } from './names-preview.tsx';
import { PatternField } from './pattern-field.tsx';
import { TypeChoice } from './type-choice.tsx';

export type SaveScope = 'list' | 'selection';

export function SaveDialog({ scope }: { scope: SaveScope }): ReactNode {
  const { value: last } = useLoaded(null, () => request('save-choice'));
  return (
    <Modal title="Save attachments" wide>
      {last ? <SaveForm last={last} firstScope={scope} /> : <Loading />}
    </Modal>
  );
}

function SaveForm({ last, firstScope }: { last: SaveChoice; firstScope: SaveScope }): ReactNode {
  const [ids] = useState(selection.get);
  const [search] = useState(() => ({ ...query.get(), offset: 0, limit: Number.MAX_SAFE_INTEGER }));
  const [scope, setScope] = useState(firstScope);
  const [types, setTypes] = useState(last.types);
  const [name, setName] = useState(last.name);
  const [folder, setFolder] = useState(last.folder);
  const [isBusy, setBusy] = useState(false);
  const [failure, setFailure] = useState('');

  const source: SaveSource = scope === 'selection' ? { ids } : { search };
  const { value: preview, error } = useLoaded(`${scope} ${types} ${useStore(revision)}`, () =>
    request('preview-save', { source, types }),
  );
  const names = useLoaded(`${name} ${preview?.ids}`, () => request('preview-names', { ids: preview?.ids ?? [], name }));
  const isValid = !isBusy && names.error === undefined;
  const ruleQuery = preview?.query ?? undefined;
  const scopes = { list: 'Everything in the list', selection: formatCount(ids.length, 'selected item') };
  const ellipsis = folder ? '' : '…';

  function attempt(work: () => Promise<void>): void {
    setBusy(true);
    setFailure('');
    work()
      .catch((cause) => setFailure(messageOf(cause)))
      .finally(() => setBusy(false));
  }

  function save(rule?: string): void {
    attempt(async () => {
      if (await request('save-attachments', { source, types, name, ruleQuery: rule })) closeDialog();
    });
  }

  function submit(event: FormEvent): void {
    event.preventDefault();
    save();
  }

  return (
    <form onSubmit={submit}>
      <div className="modal-body">
        {ids.length > 0 && <Choices<SaveScope> legend="From" labels={scopes} value={scope} onChange={setScope} />}
        <TypeChoice types={types} counts={preview?.counts ?? {}} onChange={setTypes} />
        <PatternField label="Name" value={name} onChange={setName} />
        <NamesPreview status={preview ? describe(preview) : error} names={names} />
        <FolderChoice
          folder={folder}
          onChoose={() => attempt(async () => setFolder(await request('choose-save-folder')))}
        />
        <p className="faint">
          Nothing is overwritten, and a file that is in the folder already is skipped.{' '}
          {ruleQuery
            ? `A rule does the same for whatever arrives and matches “${ruleQuery}”.`
            : 'To keep this as a rule, save from a search.'}
        </p>
      </div>
      {failure && (
        <p className="form-error" role="alert">
          {failure}
        </p>
      )}
      <div className="modal-footer">
        <Button
          label={`Save${ellipsis}`}
          look="primary"
          type="submit"
          disabled={!isValid || preview?.total === 0}
          autoFocus
        />
        <Button
          label={`Save and keep as a rule${ellipsis}`}
          disabled={!isValid || !ruleQuery}
          onClick={() => save(ruleQuery)}
        />
        <Button label="Cancel" onClick={closeDialog} />
      </div>
    </form>
  );
}

function describe({ total, duplicates, signatureImages }: SavePreview): string {
  const skipped = [
    signatureImages > 0 && formatCount(signatureImages, 'signature image'),
    duplicates > 0 && formatCount(duplicates, 'identical file'),
  ].filter(Boolean);
  const saved = total > 0 ? `${formatCount(total, 'file')} to save` : 'No attachments to save';
  return skipped.length > 0 ? `${saved}, skipping ${skipped.join(' and ')}` : saved;
}
