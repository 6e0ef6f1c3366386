import './app.css';
import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Failure } from '../../electron/contract/failure.ts';
import { ActivityPanel } from '../activity/activity-panel.tsx';
import { Notices } from '../activity/notices.tsx';
import { ReprocessOffer } from '../activity/reprocess-offer.tsx';
import { ScanProgress } from '../activity/scan-progress.tsx';
import { request, tell } from '../bridge.ts';
import { Button } from '../components/button.tsx';
import { Loading, Placeholder } from '../components/placeholder.tsx';
import { DetailPane } from '../detail/detail-pane.tsx';
import { Dialogs } from '../dialogs/dialogs.tsx';
import { DropOverlay } from '../drop/drop-overlay.tsx';
import { ListPane } from '../list/list-pane.tsx';
import { appState, revision } from '../state/from-main.ts';
import { useLoaded, useStore } from '../state/store.ts';
import { SearchBar } from './search-bar.tsx';
import { Sidebar } from './sidebar.tsx';
import { Welcome } from './welcome.tsx';

const DAMAGED =
  'Its catalogue is damaged or missing. Your files are untouched, and Intray can make a new catalogue from them.';

export function App(): ReactNode {
  const library = useStore(appState)?.library;
  return (
    <>
      {library?.status === 'ready' && <Library key={library.root} root={library.root} />}
      {library?.status === 'failed' && <LibraryFailure failure={library.failure} />}
      {(library?.status ?? 'opening') === 'opening' && <Opening />}
      <Notices />
      <Dialogs />
      <DropOverlay />
    </>
  );
}

function Library({ root }: { root: string }): ReactNode {
  const { value: isBare, error } = useLoaded(useStore(revision), hasNothing);
  if (isBare === undefined && !error) return <Opening />;
  if (isBare) {
    return (
      <Screen>
        <Welcome root={root} />
      </Screen>
    );
  }
  return (
    <div className="workspace">
      <Sidebar />
      <SearchBar />
      <div className="list-column">
        <ListPane />
        <ReprocessOffer />
        <ScanProgress />
        <ActivityPanel />
      </div>
      <DetailPane />
    </div>
  );
}

/** A library with folders is no longer empty: they are there to be dropped on. */
async function hasNothing(): Promise<boolean> {
  return (await request('is-empty')) && !(await request('folders', '')).some(({ kind }) => kind === 'folder');
}

function Opening(): ReactNode {
  return (
    <Screen>
      <Loading text="Opening the library…" />
    </Screen>
  );
}

function LibraryFailure({ failure }: { failure: Failure }): ReactNode {
  const isDamaged = failure.code === 'library-damaged';
  return (
    <Screen>
      <Placeholder icon={CircleAlert} title="The library cannot be opened" text={isDamaged ? DAMAGED : failure.message}>
        {isDamaged && <Button label="Rebuild" look="primary" onClick={() => tell('rebuild')} />}
        <Button label="Try again" look={isDamaged ? 'plain' : 'primary'} onClick={() => tell('reopen-library')} />
        {!appState.get()?.libraryIsFixed && (
          <Button label="Choose another folder…" onClick={() => tell('choose-library')} />
        )}
      </Placeholder>
    </Screen>
  );
}

/** Takes the whole window, but for the activity: a drop may come at any time. */
function Screen({ children }: { children: ReactNode }): ReactNode {
  return (
    <main className="screen">
      {children}
      <ActivityPanel />
    </main>
  );
}
