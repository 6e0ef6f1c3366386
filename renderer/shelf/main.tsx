import '../base.css';
import { createRoot } from 'react-dom/client';
import { listen, logErrors, request, tell } from '../bridge.ts';
import { takeDrops } from '../drop/drops.ts';
import { takeNativeDrops } from '../drop/native-drops.ts';
import { activity, dragOver, followMain, refresh } from '../state/from-main.ts';
import { notices } from '../state/notices.ts';
import { Shelf } from './shelf.tsx';

/** There is room only for what the latest drop did. The main window's activity keeps the rest. */
function forgetEarlierDrops(): void {
  notices.set([]);
  if (!activity.get()?.jobs.length) tell('clear-activity');
}

logErrors();
followMain();
addEventListener('drop', forgetEarlierDrops, true);
listen('native-drop', forgetEarlierDrops);
takeDrops(document);
takeNativeDrops();
// A folder may have been renamed in Explorer a moment ago.
dragOver.subscribe(() => dragOver.get() && refresh());
void request('ready');

const root = document.getElementById('root');
if (root) createRoot(root).render(<Shelf />);
