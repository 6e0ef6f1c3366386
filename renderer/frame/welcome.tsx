import './welcome.css';
import { FolderOpen, Inbox, Plus, Settings } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { runCommand } from '../commands.ts';
import { Button } from '../components/button.tsx';

export function Welcome({ root }: { root: string }): ReactNode {
  useEffect(() => void performance.mark('library-shown'), []);
  return (
    <div className="welcome">
      <div className="welcome-tray">
        <span className="welcome-mark">
          <Inbox size={40} strokeWidth={1.5} />
        </span>
        <h1>Drop messages and files here</h1>
        <p>
          Drag mail straight from Outlook, or any files and folders. Intray keeps each original and files every
          attachment where you can find it again.
        </p>
        <div className="button-row">
          <Button label="Add files" icon={Plus} look="primary" onClick={() => runCommand('add-files')} />
          <Button label="Add a folder" icon={FolderOpen} onClick={() => runCommand('add-folder')} />
        </div>
      </div>
      <footer>
        <span className="clipped" title={root}>
          Everything is kept as ordinary files in {root}
        </span>
        <Button label="Settings" icon={Settings} look="quiet" onClick={() => runCommand('settings')} />
      </footer>
    </div>
  );
}
