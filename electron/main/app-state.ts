import { app } from 'electron';
import { fractionDone } from '../contract/activity.ts';
import type { AppState } from '../contract/ipc.ts';
import type { EngineSupervisor, LibraryChoice } from './engine-client/supervisor.ts';
import type { Activity } from './jobs/activity.ts';
import type { Intake } from './jobs/intake.ts';
import type { NightlyBackups } from './jobs/nightly-backups.ts';
import type { ScanReading } from './jobs/scan-reading.ts';
import type { WatchedFolders } from './jobs/watched-folders.ts';
import type { CrashMarker } from './outlook-drop/crash-marker.ts';
import type { DragCheck } from './outlook-drop/drag-check.ts';
import type { NativeDrops } from './outlook-drop/page-pointer.ts';
import type { RememberedKeys } from './settings/remembered-keys.ts';
import type { SettingsFile } from './settings/settings.ts';
import type { Pins } from './shelf/pins.ts';
import type { Shelf } from './shelf/shelf.ts';
import type { Page } from './window/page.ts';

/** The parts of main that answer the page's requests. */
export interface Services extends NativeDrops {
  page: Page;
  engine: EngineSupervisor;
  activity: Activity;
  intake: Intake;
  keys: RememberedKeys;
  settings: SettingsFile;
  watched: WatchedFolders;
  backups: NightlyBackups;
  scans: ScanReading;
  marker: CrashMarker;
  dragCheck: DragCheck;
  shelf: Shelf;
  pins: Pins;
  /** The files of the latest drag out of the window, each with its item's id. */
  draggedOut: Map<string, string>;
}

const NO_BAR = -1;
const ENDLESS_BAR = 2;

export function chosenLibrary(settings: SettingsFile): LibraryChoice {
  const root = isLibraryFixed() ? undefined : settings.value.libraryRoot;
  // A chosen library may be on a drive that is unplugged, and must not be replaced by an empty one.
  return { root, mustExist: root !== undefined };
}

export function isLibraryFixed(): boolean {
  return Boolean(process.env.INTRAY_LIBRARY);
}

export function publishState(services: Services): void {
  services.page.send('state', appState(services));
}

export function appState({ engine, settings, watched, backups, scans }: Services): AppState {
  return {
    library: engine.state,
    libraryIsFixed: isLibraryFixed(),
    preferences: {
      useChromiumDrops: settings.value.useChromiumDrops,
      keepInTray: settings.value.keepInTray,
      unpackArchives: settings.value.unpackArchives,
    },
    watchedFolders: watched.describe(),
    backups: backups.describe(),
    scans: scans.describe(),
    platform: process.platform,
    locale: app.getSystemLocale(),
  };
}

export function publishActivity({ page, activity }: Services): void {
  if (page.window.isDestroyed()) return;
  const snapshot = activity.snapshot();
  page.send('activity', snapshot);
  const fractions = snapshot.jobs.flatMap((job) => fractionDone(job) ?? []);
  if (fractions.length > 0) page.window.setProgressBar(fractions.reduce((sum, part) => sum + part) / fractions.length);
  else page.window.setProgressBar(activity.isBusy ? ENDLESS_BAR : NO_BAR);
}
