import { messageOf } from '../../electron/contract/failure.ts';
import { appState, refresh } from './from-main.ts';
import { dismissNotice, showNotice } from './notices.ts';
import { createStore } from './store.ts';

const KEPT_STEPS = 100;

/** Takes a change back, and says what it did. */
export type Undo = () => Promise<string>;

/** The changes that can be undone, oldest first. */
export const undoSteps = createStore<Undo[]>([]);

let undoing: Promise<unknown> = Promise.resolve();

// Steps name items and folders of the library that they were made in.
let root: string | undefined;
appState.subscribe(() => {
  const library = appState.get()?.library;
  if (library?.status !== 'ready' || library.root === root) return;
  root = library.root;
  undoSteps.set([]);
});

/** Says what was changed, and lets the notice's button or Ctrl+Z take it back. */
export function offerUndo(text: string, undo: Undo): void {
  undoSteps.set([...undoSteps.get(), undo].slice(-KEPT_STEPS));
  refresh();
  showNotice({ text, important: false, action: { label: 'Undo', run: undoLatest } });
}

export function undoLatest(): void {
  const undo = undoSteps.get().at(-1);
  if (!undo) return;
  undoSteps.set(undoSteps.get().slice(0, -1));
  run(undo);
}

/** Steps run one after another, since each expects the library as the later ones left it. */
function run(undo: Undo): void {
  function offerAgain(error: unknown): void {
    // Closing a file that is open in another program may be all that it takes.
    const action = {
      label: 'Try again',
      run() {
        dismissNotice(id);
        run(undo);
      },
    };
    const id = showNotice({ text: messageOf(error), important: true, action });
  }
  undoing = undoing
    .then(undo)
    .then((text) => showNotice({ text, important: false }), offerAgain)
    .finally(refresh);
}
