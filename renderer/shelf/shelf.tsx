import './shelf.css';
import { AppWindow, Pin, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { request, tell } from '../bridge.ts';
import { Button } from '../components/button.tsx';
import { dialog } from '../state/dialog.ts';
import { appState, revision } from '../state/from-main.ts';
import { useLoaded, useStore } from '../state/store.ts';
import { PinPicker } from './pin-picker.tsx';
import { Results } from './results.tsx';
import { Targets } from './targets.tsx';

export function Shelf(): ReactNode {
  const library = useStore(appState)?.library;
  const { value: pins, error } = useLoaded(useStore(revision), () => request('pins'));
  const isPicking = useStore(dialog)?.name === 'pin';
  const pick = (): void => dialog.set({ name: 'pin' });

  return (
    <div className="shelf">
      <header>
        <h1>Intray</h1>
        <Button label="Pin a folder" icon={Pin} look="icon" disabled={library?.status !== 'ready'} onClick={pick} />
        <Button label="Open Intray" icon={AppWindow} look="icon" onClick={() => tell('show-window', null)} />
        <Button label="Hide the shelf" icon={X} look="icon" onClick={() => tell('hide-shelf')} />
      </header>
      <main>
        <Targets pins={pins} onPin={pick} />
        <Results trouble={library?.status === 'failed' ? library.failure.message : error} />
      </main>
      {isPicking && <PinPicker />}
    </div>
  );
}
