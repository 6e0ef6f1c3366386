import { type ReactNode, useEffect, useState } from 'react';
import type { ActivitySnapshot, RunningJob } from '../../electron/contract/activity.ts';
import type { Item } from '../../electron/contract/item.ts';
import { JobProgress } from '../activity/job-progress.tsx';
import { request, tell } from '../bridge.ts';
import { DialogForm, Field, textOf } from '../components/form.tsx';
import { Modal } from '../components/modal.tsx';
import { formatCount, formatNumber, titleOf } from '../format.ts';
import { closeDialog } from '../state/dialog.ts';
import { activity, refresh } from '../state/from-main.ts';
import { showNotice } from '../state/notices.ts';
import { select } from '../state/selection.ts';
import { useLoaded, useStore } from '../state/store.ts';
import { readSecret, SecretFields } from './secret-fields.tsx';

export function UnlockDialog({ item }: { item: Item }): ReactNode {
  const { value: locked = [] } = useLoaded(null, () => request('locked-ids'));
  const others = locked.filter((id) => id !== item.id);
  const job = unlockJob(useStore(activity));

  // Closing the dialog cancels what it started.
  useEffect(() => cancelUnlock, []);

  async function unlock(values: FormData): Promise<void> {
    const ids = values.has('all') ? [item.id, ...others] : [item.id];
    const secret = await readSecret(values);
    const opened = await request('unlock', { ids, secret, rememberAs: textOf(values, 'name')?.trim() });
    closeDialog();
    select(opened.slice(0, 1));
    refresh();
    const left = ids.length - opened.length;
    const text = `Unlocked ${formatCount(opened.length, 'file')}.${left > 0 ? ` ${formatNumber(left)} did not open.` : ''}`;
    showNotice({ text, important: left > 0 });
  }

  return (
    <Modal title={`Unlock “${titleOf(item)}”`}>
      <DialogForm action="Unlock" onSubmit={unlock}>
        <SecretFields
          likeliest={item.kind === 'message' || item.mediaType.includes('pkcs7') ? 'certificate' : 'password'}
        />
        <div>
          {others.length > 0 && (
            <label className="choice">
              <input type="checkbox" name="all" />
              Also try it on {formatCount(others.length, 'other locked file')}
            </label>
          )}
          <Remember />
        </div>
        {job && (
          <ul>
            <JobProgress job={job} />
          </ul>
        )}
      </DialogForm>
    </Modal>
  );
}

function unlockJob(snapshot: ActivitySnapshot | null): RunningJob | undefined {
  return snapshot?.jobs.find(({ dialog }) => dialog === 'unlock');
}

function cancelUnlock(): void {
  const job = unlockJob(activity.get());
  if (job) tell('cancel-job', job.id);
}

function Remember(): ReactNode {
  const { value: ring } = useLoaded(null, () => request('key-ring'));
  const [isWanted, setWanted] = useState(false);
  if (!ring) return null;
  if (!ring.canRemember) return <p className="faint">It cannot be remembered: this computer has no key store.</p>;
  return (
    <>
      <label className="choice">
        <input type="checkbox" checked={isWanted} onChange={(event) => setWanted(event.target.checked)} />
        Remember it, and try it on files added later
      </label>
      {isWanted && (
        <Field label="Name for this key">
          <input name="name" required pattern=".*\S.*" maxLength={80} placeholder="Payroll provider" />
        </Field>
      )}
    </>
  );
}
