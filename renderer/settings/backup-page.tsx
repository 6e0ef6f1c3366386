import type { ReactNode } from 'react';
import type { Command } from '../../electron/contract/commands.ts';
import type { AppState } from '../../electron/contract/ipc.ts';
import { tell } from '../bridge.ts';
import { runCommand } from '../commands.ts';
import { Button } from '../components/button.tsx';
import { closeDialog } from '../state/dialog.ts';
import { NightlyBackups } from './nightly-backups.tsx';

const run = (command: Command) => (): void => runCommand(command);

const TASKS: { title: string; text: string; buttons: [label: string, start: () => void][] }[] = [
  {
    title: 'Export',
    text: 'Write an archive to hand over, or to move to another computer.',
    buttons: [['Export…', run('export')]],
  },
  {
    title: 'Import',
    text: 'Restore a backup, or bring in an archive.',
    buttons: [
      ['From a ZIP…', run('import-file')],
      ['From a folder…', run('import-folder')],
    ],
  },
  {
    title: 'Verify',
    text: 'Find files that are changed, missing or stray.',
    buttons: [
      ['The library', run('verify')],
      ['An archive…', () => tell('verify-archive')],
    ],
  },
];

export function BackupPage({ state }: { state: AppState }): ReactNode {
  const isReady = state.library.status === 'ready';
  function leaveTo(start: () => void): void {
    closeDialog();
    start();
  }
  return (
    <>
      <NightlyBackups backups={state.backups} isReady={isReady} />
      <section>
        {TASKS.map(({ title, text, buttons }) => (
          <div key={title} className="setting">
            <div className="setting-text">
              <h3>{title}</h3>
              <p className="faint">{text}</p>
            </div>
            {buttons.map(([label, start]) => (
              <Button key={label} label={label} disabled={!isReady} onClick={() => leaveTo(start)} />
            ))}
          </div>
        ))}
      </section>
    </>
  );
}
