import type { WindowPoint } from '../../electron/contract/drag.ts';
import { listen, tell } from '../bridge.ts';
import { dragOver, dropFolder } from '../state/from-main.ts';
import { folderAt } from './drops.ts';

/** Outlook's drags raise no events in the page. Main says where they are, and asks which folder lies there. */
export function takeNativeDrops(): void {
  listen('native-drag', (point) => {
    if (dragOver.get() !== (point !== null)) dragOver.set(point !== null);
    dropFolder.set(point ? folderUnder(point) : undefined);
  });
  listen('native-drop', ({ drop, point }) => tell('aim-drop', { drop, folder: folderUnder(point) }));
}

function folderUnder({ left, bottom }: WindowPoint): string | undefined {
  // The ratio covers both the display's scaling and the page's zoom.
  return folderAt(document.elementFromPoint(left / devicePixelRatio, innerHeight - bottom / devicePixelRatio));
}
