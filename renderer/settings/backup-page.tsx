import type { ReactNode } from 'react';
import type { Command } from '../../electron/contract/commands.ts';
import type { AppState } from '../../electron/contract/ipc.ts';
import { runCommand } from '../commands.ts';
import { Button } from '../components/button.tsx';
import { closeDialog } from '../state/dialog.ts';

const TASKS: { title: string; text: string; buttons: [string, Command][] }[] = [
  {
    title: 'Export',
    text: 'Write an archive, as a backup or to move to another computer.',
    buttons: [['Export…', 'export']],
  },
  {
    title: 'Import',
    text: 'Bring in an archive. What is here already stays as it is.',
    buttons: [
      ['From a ZIP…', 'import-file'],
      ['From a folder…', 'import-folder'],
    ],
  },
  {
    title: 'Verify',
    text: 'Find files that were changed, deleted or added outside Intray.',
    buttons: [['Verify', 'verify']],
  },
];

export function BackupPage({ state }: { state: AppState }): ReactNode {
  function run(command: Command): void {
    closeDialog();
    runCommand(command);
  }
  return (
    <section>
      {TASKS.map(({ title, text, buttons }) => (
        <div key={title} className="setting">
          <div className="setting-text">
            <h3>{title}</h3>
            <p className="faint">{text}</p>
          </div>
          {buttons.map(([label, command]) => (
            <Button
              key={command}
              label={label}
              disabled={state.library.status !== 'ready'}
              onClick={() => run(command)}
            />
          ))}
        </div>
      ))}
    </section>
  );
}
