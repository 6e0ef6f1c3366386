import { Menu, nativeImage, Tray } from 'electron';
import type { Services } from '../app-state.ts';
import { bringToFront } from '../window/main-window.ts';
import iconUrl from './tray-icon.png?inline';

const ICON_POINTS = 16;
const SCALES = [1, 1.25, 1.5, 2, 3];

/** The icon beside the clock. It is never collected, since the shelf's listener holds it. */
export function showTray({ page, shelf }: Services): Tray {
  const tray = new Tray(trayIcon());
  const openWindow = (): void => bringToFront(page.window);
  const setMenu = (): void =>
    tray.setContextMenu(
      Menu.buildFromTemplate([
        { label: '&Open Intray', click: openWindow },
        { label: 'Drop &shelf', type: 'checkbox', checked: shelf.isShown, click: () => shelf.setShown(!shelf.isShown) },
        { type: 'separator' },
        { label: '&Quit Intray', role: 'quit' },
      ]),
    );
  tray.setToolTip('Intray');
  // On macOS a click opens the menu.
  if (process.platform !== 'darwin') tray.on('click', openWindow);
  shelf.on('change', setMenu);
  setMenu();
  return tray;
}

function trayIcon(): Electron.NativeImage {
  const [large, icon] = [nativeImage.createFromDataURL(iconUrl), nativeImage.createEmpty()];
  for (const scaleFactor of SCALES) {
    icon.addRepresentation({ scaleFactor, buffer: large.resize({ width: ICON_POINTS * scaleFactor }).toPNG() });
  }
  return icon;
}
