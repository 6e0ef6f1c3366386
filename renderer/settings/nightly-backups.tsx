import { CircleAlert, CircleCheck, CircleDashed, FolderClock } from 'lucide-react';
import type { ReactNode } from 'react';
import type { BackupOptions, BackupState } from '../../electron/contract/backups.ts';
import { tell } from '../bridge.ts';
import { Button } from '../components/button.tsx';
import { Field } from '../components/form.tsx';
import { formatCount, formatDateTime, formatHour, formatSize } from '../format.ts';

const HOURS = Array.from({ length: 24 }, (_, hour) => hour);
const USUAL_COUNTS = [3, 7, 30];

export function NightlyBackups({ backups, isReady }: { backups: BackupState; isReady: boolean }): ReactNode {
  const { folder } = backups;
  return (
    <section aria-label="Nightly backup">
      <h3>Nightly backup</h3>
      <div className="setting">
        <FolderClock size={16} />
        <span className="setting-text">{folder ?? 'Off'}</span>
        <Button label={folder ? 'Change…' : 'Choose a folder…'} onClick={() => tell('choose-backup-folder')} />
        {folder && <Button label="Turn off" onClick={() => tell('stop-backups')} />}
      </div>
      {folder && <LastBackup backups={backups} isReady={isReady} />}
      {folder && <Options {...backups} />}
      <p className="faint">Each is a ZIP of the whole library. One that was missed is made when Intray next starts.</p>
    </section>
  );
}

function LastBackup({ backups, isReady }: { backups: BackupState; isReady: boolean }): ReactNode {
  const { lastGood, trouble, isRunning } = backups;
  const Icon = trouble ? CircleAlert : lastGood ? CircleCheck : CircleDashed;
  return (
    <div className="setting">
      <Icon size={16} className={trouble ? 'trouble' : undefined} />
      <div className="setting-text" role="status">
        <p title={lastGood?.path}>
          {lastGood
            ? `Last good backup: ${formatDateTime(lastGood.at)} (${formatCount(lastGood.items, 'item')}, ${formatSize(lastGood.bytes)})`
            : 'No good backup yet.'}
        </p>
        {trouble && <p className="trouble">{trouble}</p>}
      </div>
      <Button
        label={isRunning ? 'Backing up…' : 'Back up now'}
        disabled={isRunning || !isReady}
        onClick={() => tell('back-up-now')}
      />
    </div>
  );
}

function Options({ hour, keep }: BackupOptions): ReactNode {
  const set = (changes: Partial<BackupOptions>): void => tell('set-backup-options', { hour, keep, ...changes });
  // An admin may have put another number in the settings file.
  const counts = [...new Set([...USUAL_COUNTS, ...(keep ? [keep] : [])])].sort((first, second) => first - second);
  return (
    <div className="field-row">
      <Field label="Every day at">
        <select value={hour} onChange={({ target }) => set({ hour: Number(target.value) })}>
          {HOURS.map((value) => (
            <option key={value} value={value}>
              {formatHour(value)}
            </option>
          ))}
        </select>
      </Field>
      <Field label="Older backups">
        <select value={keep ?? ''} onChange={({ target }) => set({ keep: Number(target.value) || null })}>
          {counts.map((value) => (
            <option key={value} value={value}>
              Delete all but the latest {value}
            </option>
          ))}
          <option value="">Keep them all</option>
        </select>
      </Field>
    </div>
  );
}
