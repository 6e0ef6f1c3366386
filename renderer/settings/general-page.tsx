import { KeyRound } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { AppState } from '../../electron/contract/ipc.ts';
import { request, tell } from '../bridge.ts';
import { Button } from '../components/button.tsx';
import { showError } from '../state/notices.ts';
import { useLoaded } from '../state/store.ts';

export function GeneralPage({ state }: { state: AppState }): ReactNode {
  return (
    <>
      <LibraryFolder state={state} />
      <Archives state={state} />
      <Tray state={state} />
      <RememberedKeys />
      {state.platform === 'win32' && <OutlookDrops state={state} />}
    </>
  );
}

function LibraryFolder({ state: { library, libraryIsFixed } }: { state: AppState }): ReactNode {
  const isReady = library.status === 'ready';
  return (
    <section aria-label="Library folder">
      <h3>Library folder</h3>
      <div className="setting">
        <span className="setting-text">{isReady ? library.root : 'No library is open.'}</span>
        <Button label="Show" disabled={!isReady} onClick={() => tell('show-library')} />
        <Button label="Change…" disabled={libraryIsFixed} onClick={() => tell('choose-library')} />
      </div>
      <p className="faint">
        {libraryIsFixed
          ? 'The INTRAY_LIBRARY variable sets this folder.'
          : 'Choose an empty folder for a new library, or the folder of an existing one. Nothing is moved.'}
      </p>
    </section>
  );
}

function Archives({ state: { preferences } }: { state: AppState }): ReactNode {
  return (
    <section aria-label="Archives">
      <h3>Archives</h3>
      <label className="choice">
        <input
          type="checkbox"
          checked={preferences.unpackArchives}
          onChange={(event) => tell('set-preferences', { unpackArchives: event.target.checked })}
        />
        Unpack ZIP, 7z, RAR and tar files
      </label>
      <p className="faint">The archive is kept, and its files go in a folder beside it, where search finds them.</p>
    </section>
  );
}

function Tray({ state: { preferences } }: { state: AppState }): ReactNode {
  return (
    <section aria-label="Closing the window">
      <h3>Closing the window</h3>
      <label className="choice">
        <input
          type="checkbox"
          checked={preferences.keepInTray}
          onChange={(event) => tell('set-preferences', { keepInTray: event.target.checked })}
        />
        Keep Intray running in the tray
      </label>
      <p className="faint">
        The drop shelf, watched folders, backups and webhooks go on. Quit from the icon beside the clock.
      </p>
    </section>
  );
}

function RememberedKeys(): ReactNode {
  const [forgotten, setForgotten] = useState('');
  const { value: ring } = useLoaded(forgotten, () => request('key-ring'));
  const forget = (name: string): void => void request('forget-key', name).then(() => setForgotten(name), showError);
  return (
    <section aria-label="Remembered keys">
      <h3>Remembered keys</h3>
      {ring?.names.map((name) => (
        <div key={name} className="setting">
          <KeyRound size={16} />
          <span className="setting-text">{name}</span>
          <Button label="Forget" aria-label={`Forget ${name}`} onClick={() => forget(name)} />
        </div>
      ))}
      <p className="faint">
        {ring?.canRemember === false
          ? 'This computer has no key store, so keys cannot be remembered safely.'
          : 'When you unlock a file you can have its key remembered. It is then tried on every encrypted file you add.'}
      </p>
    </section>
  );
}

function OutlookDrops({ state: { preferences } }: { state: AppState }): ReactNode {
  return (
    <section aria-label="Dragging from Outlook">
      <h3>Dragging from Outlook</h3>
      <label className="choice">
        <input
          type="checkbox"
          checked={preferences.useChromiumDrops}
          onChange={(event) => tell('set-preferences', { useChromiumDrops: event.target.checked })}
        />
        Use compatibility mode
      </label>
      <p className="faint">Try this if drags from Outlook fail. Dragged mail then passes through the temp folder.</p>
    </section>
  );
}
