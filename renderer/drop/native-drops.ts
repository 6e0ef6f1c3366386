import type { WindowPoint } from '../../electron/contract/drag.ts';
import { listen, tell } from '../bridge.ts';
import { dragOver, dropFolder } from '../state/from-main.ts';
import { folderAt } from './drops.ts';
import { forgetEmptyDrop } from './empty-drop.ts';

/** A list scrolls while a drag is within `reach` of its top or bottom, and by `step` at the very edge. */
const SCROLLING = { reach: 32, step: 24, everyMs: 30 };

/** Outlook's drags raise no events in the page. Main says where they are, and asks which folder lies there. */
export function takeNativeDrops(): void {
  let current: WindowPoint | null = null;
  let scrolling: number | undefined;
  const aim = (): void => dropFolder.set(current ? folderAt(elementAt(current)) : undefined);

  listen('native-drag', (point) => {
    current = point;
    if (dragOver.get() !== (point !== null)) dragOver.set(point !== null);
    aim();
    if (point) scrolling ??= window.setInterval(() => current && scrollNear(current) && aim(), SCROLLING.everyMs);
    else {
      clearInterval(scrolling);
      scrolling = undefined;
    }
  });
  listen('native-drop', ({ drop, point }) => {
    forgetEmptyDrop();
    tell('aim-drop', { drop, folder: folderAt(elementAt(point)) });
  });
}

/** Chromium does this only for the drags that it sees. Says whether anything moved. */
function scrollNear(point: WindowPoint): boolean {
  const list = elementAt(point)?.closest('[data-drag-scrolls]');
  if (!list) return false;
  const [{ top, bottom }, { y }, before] = [list.getBoundingClientRect(), inPage(point), list.scrollTop];
  const pull = (distance: number): number => Math.max(0, 1 - distance / SCROLLING.reach);
  list.scrollTop += Math.round(SCROLLING.step * (pull(bottom - y) - pull(y - top)));
  return list.scrollTop !== before;
}

function elementAt(point: WindowPoint): Element | null {
  const { x, y } = inPage(point);
  return document.elementFromPoint(x, y);
}

function inPage({ left, bottom }: WindowPoint): { x: number; y: number } {
  // The ratio covers both the display's scaling and the page's zoom.
  return { x: left / devicePixelRatio, y: innerHeight - bottom / devicePixelRatio };
}
