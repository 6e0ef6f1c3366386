import { app, Menu, session } from 'electron';
import { logged } from '../engine/log.ts';
import type { Services } from './app-state.ts';
import { chosenLibrary, publishActivity, publishState } from './app-state.ts';
import { EngineSupervisor } from './engine-client/supervisor.ts';
import { Activity } from './jobs/activity.ts';
import { Intake } from './jobs/intake.ts';
import { NightlyBackups } from './jobs/nightly-backups.ts';
import { ScanReading } from './jobs/scan-reading.ts';
import { WatchedFolders } from './jobs/watched-folders.ts';
import { launchPaths } from './launch-paths.ts';
import { CrashMarker } from './outlook-drop/crash-marker.ts';
import { DragCheck } from './outlook-drop/drag-check.ts';
import { takeNativeDrops } from './outlook-drop/page-pointer.ts';
import { guardQuitting } from './quitting.ts';
import { adminRequests } from './requests/admin-requests.ts';
import { appRequests } from './requests/app-requests.ts';
import { archiveRequests } from './requests/archive-requests.ts';
import { dragCheckRequests } from './requests/drag-check-requests.ts';
import { intakeRequests } from './requests/intake-requests.ts';
import { itemRequests } from './requests/item-requests.ts';
import { keyRequests } from './requests/key-requests.ts';
import { printRequests } from './requests/print-requests.ts';
import { routeRequests } from './requests/router.ts';
import { announceRuleActions, ruleRequests } from './requests/rule-requests.ts';
import { saveRequests } from './requests/save-requests.ts';
import { scanRequests } from './requests/scan-requests.ts';
import { shelfRequests } from './requests/shelf-requests.ts';
import { RememberedKeys } from './settings/remembered-keys.ts';
import { openSettings } from './settings/settings.ts';
import { Pins } from './shelf/pins.ts';
import { serveShelf } from './shelf/serve-shelf.ts';
import { Shelf } from './shelf/shelf.ts';
import { showTray } from './shelf/tray.ts';
import { registerScheme, serveScheme } from './window/app-protocol.ts';
import { bringToFront, createMainWindow } from './window/main-window.ts';
import { installMenus } from './window/menus.ts';
import { Page } from './window/page.ts';
import { restrictEveryPage, restrictSession } from './window/security.ts';

function createServices(): Services {
  const stateFolder = app.getPath('userData');
  const settings = openSettings(stateFolder);
  const engine = new EngineSupervisor(chosenLibrary(settings));
  const page = new Page(createMainWindow(stateFolder));
  const activity = new Activity();
  const keys = new RememberedKeys(stateFolder);
  const intake = new Intake(engine, activity, keys, settings);
  const watched = new WatchedFolders(engine, activity, keys, settings);
  const backups = new NightlyBackups(engine, activity, settings);
  const [marker, dragCheck] = [new CrashMarker(stateFolder), new DragCheck()];
  const drops = { ...takeNativeDrops(page, { intake, marker, observer: dragCheck }), marker, dragCheck };
  const [shelf, pins] = [new Shelf(stateFolder), new Pins(engine, stateFolder)];
  return {
    page,
    engine,
    activity,
    intake,
    keys,
    settings,
    watched,
    backups,
    scans: new ScanReading(engine, settings),
    ...drops,
    shelf,
    pins,
    draggedOut: new Map(),
  };
}

function start(): Services {
  restrictSession(session.defaultSession);
  const services = createServices();
  const { page, engine, activity, intake, watched, backups, scans, settings, keys, shelf, pins } = services;
  for (const { problem } of [settings, keys, pins]) if (problem) page.warn(problem);

  engine.on('state', () => publishState(services));
  engine.on('folders-moved', (moves) => page.send('folders-moved', moves));
  engine.on('changed', () => page.send('library-changed', null));
  engine.on('warning', (text) => page.warn(text));
  watched.on('change', () => publishState(services));
  backups.on('change', () => publishState(services)).on('warning', (text) => page.warn(text));
  scans.on('change', () => publishState(services)).on('warning', (text) => page.warn(text));
  activity.on('change', () => publishActivity(services));
  intake.on('arrived', (id) => page.send('arrived', id));
  shelf.on('created', (window) => serveShelf(window, services));
  announceRuleActions(services);

  serveScheme((id) => engine.call('file', id));
  routeRequests(page.window.webContents, engine, {
    ...adminRequests(services),
    ...appRequests(services),
    ...archiveRequests(services),
    ...dragCheckRequests(services),
    ...intakeRequests(services),
    ...itemRequests(services),
    ...keyRequests(services),
    ...printRequests(services),
    ...ruleRequests(services),
    ...saveRequests(services),
    ...scanRequests(services),
    ...shelfRequests(services),
  });
  installMenus(page);
  guardQuitting(services);
  page.load();
  // Afterwards, so that the window starts no later for them.
  page.window.webContents.once('did-stop-loading', () => {
    showTray(services);
    shelf.restore();
  });
  return services;
}

function launch(): void {
  process.on('uncaughtExceptionMonitor', logged('main crashed')).on('unhandledRejection', logged('a promise was left'));
  registerScheme();
  restrictEveryPage();
  // Saves building the default menu, with its developer tools, only to replace it.
  Menu.setApplicationMenu(null);
  const started = app.whenReady().then(start);

  async function receive(paths: string[]): Promise<void> {
    const { page, intake } = await started;
    if (page.window.isDestroyed()) return;
    bringToFront(page.window);
    await intake.addPaths(paths);
  }

  void receive(launchPaths(process.argv, process.cwd(), app.isPackaged));
  app.on('second-instance', (_, argv, folder) => receive(launchPaths(argv, folder, app.isPackaged)));
  app.on('activate', () => receive([]));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    void receive([path]);
  });
}

if (app.requestSingleInstanceLock()) launch();
else app.quit();
