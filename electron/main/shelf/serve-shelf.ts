import type { BrowserWindow } from 'electron';
import { SHELF_URL } from '../../contract/addresses.ts';
import { logged } from '../../engine/log.ts';
import { appState, type Services } from '../app-state.ts';
import { Activity } from '../jobs/activity.ts';
import { Intake } from '../jobs/intake.ts';
import { takeNativeDrops } from '../outlook-drop/page-pointer.ts';
import { dropRequests } from '../requests/intake-requests.ts';
import { routeShelfRequests } from '../requests/router.ts';
import { pinRequests } from '../requests/shelf-requests.ts';
import { bringToFront } from '../window/main-window.ts';
import { Page } from '../window/page.ts';
import { makeRoom } from './shelf-window.ts';

/** Loads the shelf's page and answers it. It sees its own jobs and results alone; the main window sees them too. */
export function serveShelf(window: BrowserWindow, services: Services): void {
  const { engine, keys, settings, marker, pins, shelf, draggedOut } = services;
  const page = new Page(window, SHELF_URL);
  const activity = new Activity(services.activity);
  const intake = new Intake(engine, activity, keys, settings);
  const { nativeTransfer, pointer } = takeNativeDrops(page, { intake, marker });

  function publishState(): void {
    page.send('state', appState(services));
    void nativeTransfer.setEnabled(!settings.value.useChromiumDrops);
  }
  const publishActivity = (): void => page.send('activity', activity.snapshot());
  const refresh = (): void => page.send('library-changed', null);

  engine.on('state', publishState).on('changed', refresh);
  settings.on('change', publishState);
  activity.on('change', publishActivity);
  pins.on('change', refresh);

  routeShelfRequests(window.webContents, {
    ...dropRequests({ page, intake, activity, pointer, draggedOut }, services.page),
    ...pinRequests(services),
    async pins() {
      const pinned = await pins.list();
      if (!window.isDestroyed()) makeRoom(window, pinned.length);
      return pinned;
    },
    ready() {
      page.markListening();
      publishState();
      publishActivity();
    },
    'log-error': logged('the shelf failed'),
    'folder-paths': () => engine.call('folder-paths', undefined),
    'hide-shelf': () => shelf.setShown(false),
    'show-window'(itemId) {
      bringToFront(services.page.window);
      if (itemId) services.page.send('show-item', itemId);
    },
  });
  page.load();
}
