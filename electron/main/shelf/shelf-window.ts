import { isDeepStrictEqual } from 'node:util';
import { BrowserWindow, type Rectangle, screen } from 'electron';
import { pageOptions, placeOnScreen } from '../window/main-window.ts';

const SIZE = { width: 260, height: 320 };
const MARGIN = 24;
/** As in shelf.css: the height of all but the pinned folders, and the least that each of those takes. */
const HEIGHTS = { frame: 190, pin: 44 };

export function createShelfWindow(bounds: Rectangle | undefined): BrowserWindow {
  const window = new BrowserWindow({
    ...pageOptions(),
    ...placeOnScreen(bounds ?? cornerOfScreen()),
    minWidth: 200,
    minHeight: HEIGHTS.frame + HEIGHTS.pin,
    title: 'Intray shelf',
    show: false,
    frame: false,
    alwaysOnTop: true,
    skipTaskbar: true,
    minimizable: false,
    maximizable: false,
    fullscreenable: false,
  });
  // The menu's shortcuts would act on the main window, which may be hidden.
  window.removeMenu();
  return window;
}

/** Nobody can scroll in the middle of a drag, so the shelf grows to show every pin. */
export function makeRoom(window: BrowserWindow, pinCount: number): void {
  const bounds = window.getBounds();
  const height = Math.ceil((HEIGHTS.frame + HEIGHTS.pin * pinCount) * window.webContents.getZoomFactor());
  if (height > bounds.height) keepOnScreen(window, { ...bounds, height });
}

export function keepOnScreen(window: BrowserWindow, wanted = window.getBounds()): void {
  const bounds = placeOnScreen(wanted);
  // On a scaled display, setting even the same bounds can round them up.
  if (!isDeepStrictEqual(bounds, window.getBounds())) window.setBounds(bounds);
}

function cornerOfScreen(): Rectangle {
  const { x, y, width, height } = screen.getPrimaryDisplay().workArea;
  return { ...SIZE, x: x + width - SIZE.width - MARGIN, y: y + height - SIZE.height - MARGIN };
}
