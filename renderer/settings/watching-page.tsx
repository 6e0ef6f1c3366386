import { FolderSync, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import type { AppState } from '../../electron/contract/ipc.ts';
import { tell } from '../bridge.ts';
import { Button } from '../components/button.tsx';

export function WatchingPage({ state: { watchedFolders } }: { state: AppState }): ReactNode {
  return (
    <section>
      <p className="faint">
        While Intray is open it stores whatever appears in these folders, such as a scanner’s, and catches up on what
        came while it was closed. It never changes or deletes anything in them.
      </p>
      {watchedFolders.map(({ folder, trouble }) => (
        <div key={folder} className="setting">
          <FolderSync size={16} />
          <div className="setting-text">
            {folder}
            {trouble && <p className="trouble">{trouble}</p>}
          </div>
          <Button label="Stop watching" onClick={() => tell('unwatch-folder', folder)} />
        </div>
      ))}
      <div>
        <Button label="Watch a folder…" icon={Plus} onClick={() => tell('watch-folder')} />
      </div>
    </section>
  );
}
