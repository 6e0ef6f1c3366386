import { join } from 'node:path';
import { BrowserWindow, type BrowserWindowConstructorOptions, nativeTheme, type Rectangle, screen } from 'electron';
import * as v from 'valibot';
import { distPath } from '../../engine/locations.ts';
import { log } from '../../engine/log.ts';
import { JsonFile } from '../settings/json-file.ts';

const DEFAULT_SIZE = { width: 1200, height: 780 };

const pixels = v.pipe(v.number(), v.integer());
export const boundsSchema = v.object({ x: pixels, y: pixels, width: pixels, height: pixels });
const PLACE = {
  bounds: v.optional(boundsSchema),
  maximized: v.optional(v.boolean()),
};

export function createMainWindow(stateFolder: string): BrowserWindow {
  // Apart from the settings, since closing the window must not rewrite a file that people edit.
  const place = new JsonFile(join(stateFolder, 'window.json'), PLACE);
  const window = new BrowserWindow({
    ...pageOptions(),
    ...placeOnScreen(place.value.bounds),
    minWidth: 720,
    minHeight: 480,
    title: 'Intray',
  });
  if (place.value.maximized) window.maximize();
  window.on('close', () => {
    // A hidden window no longer says that it is maximised. Its place was saved when it was hidden.
    if (!window.isVisible() && !window.isMinimized()) return;
    try {
      place.update({ bounds: window.getNormalBounds(), maximized: window.isMaximized() });
    } catch (error) {
      log('saving the window’s place failed', error); // Not worth keeping anyone from closing the window.
    }
  });
  return window;
}

/** What every window with a page of Intray's has, its isolation above all. */
export function pageOptions(): BrowserWindowConstructorOptions {
  return {
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#1b1d21' : '#ffffff',
    webPreferences: {
      preload: distPath('preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  };
}

export function bringToFront(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.show();
  window.focus();
}

/** The display that the window was on may since have been unplugged, or have shrunk. */
export function placeOnScreen(bounds: Rectangle | undefined): Partial<Rectangle> {
  const area = (bounds ? screen.getDisplayMatching(bounds) : screen.getPrimaryDisplay()).workArea;
  const width = Math.min((bounds ?? DEFAULT_SIZE).width, area.width);
  const height = Math.min((bounds ?? DEFAULT_SIZE).height, area.height);
  if (!bounds) return { width, height };
  const x = Math.max(area.x, Math.min(bounds.x, area.x + area.width - width));
  const y = Math.max(area.y, Math.min(bounds.y, area.y + area.height - height));
  return { x, y, width, height };
}
