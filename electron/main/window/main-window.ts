import { BrowserWindow, nativeTheme, type Rectangle, screen } from 'electron';
import { distPath } from '../../engine/dist-path.ts';
import type { SettingsFile } from '../settings/settings.ts';

const DEFAULT_SIZE = { width: 1200, height: 780 };

export function createMainWindow(settings: SettingsFile): BrowserWindow {
  const remembered = settings.value.window;
  const window = new BrowserWindow({
    ...placeOnScreen(remembered?.bounds),
    minWidth: 720,
    minHeight: 480,
    title: 'Intray',
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#1b1d21' : '#ffffff',
    webPreferences: {
      preload: distPath('preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (remembered?.maximized) window.maximize();
  window.on('close', () => {
    try {
      settings.update({ window: { bounds: window.getNormalBounds(), maximized: window.isMaximized() } });
    } catch {
      // Not worth keeping anyone from closing the window.
    }
  });
  return window;
}

export function bringToFront(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.focus();
}

/** The display that the window was on may since have been unplugged, or have shrunk. */
function placeOnScreen(bounds: Rectangle | undefined): Partial<Rectangle> {
  const area = (bounds ? screen.getDisplayMatching(bounds) : screen.getPrimaryDisplay()).workArea;
  const width = Math.min((bounds ?? DEFAULT_SIZE).width, area.width);
  const height = Math.min((bounds ?? DEFAULT_SIZE).height, area.height);
  if (!bounds) return { width, height };
  const x = Math.max(area.x, Math.min(bounds.x, area.x + area.width - width));
  const y = Math.max(area.y, Math.min(bounds.y, area.y + area.height - height));
  return { x, y, width, height };
}
