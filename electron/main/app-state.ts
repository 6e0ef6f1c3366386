import { app } from 'electron';
import { fractionDone } from '../contract/activity.ts';
import type { EngineSupervisor, LibraryChoice } from './engine-client/supervisor.ts';
import type { Activity } from './jobs/activity.ts';
import type { Intake } from './jobs/intake.ts';
import type { NightlyBackups } from './jobs/nightly-backups.ts';
import type { WatchedFolders } from './jobs/watched-folders.ts';
import type { NativeTransfer } from './outlook-drop/native-transfer.ts';
import type { RememberedKeys } from './settings/remembered-keys.ts';
import type { SettingsFile } from './settings/settings.ts';
import type { Page } from './window/page.ts';

/** The parts of main that answer the page's requests. */
export interface Services {
  page: Page;
  engine: EngineSupervisor;
  activity: Activity;
  intake: Intake;
  keys: RememberedKeys;
  settings: SettingsFile;
  watched: WatchedFolders;
  backups: NightlyBackups;
  nativeTransfer: NativeTransfer;
  /** The files of the latest drag out of the window. */
  draggedOut: Set<string>;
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

export function publishState({ page, engine, settings, watched, backups }: Services): void {
  page.send('state', {
    library: engine.state,
    libraryIsFixed: isLibraryFixed(),
    preferences: { useChromiumDrops: settings.value.useChromiumDrops },
    watchedFolders: watched.describe(),
    backups: backups.describe(),
    platform: process.platform,
    locale: app.getSystemLocale(),
  });
}

export function publishActivity({ page, activity }: Services): void {
  if (page.window.isDestroyed()) return;
  const snapshot = activity.snapshot();
  page.send('activity', snapshot);
  const fractions = snapshot.jobs.flatMap((job) => fractionDone(job) ?? []);
  if (fractions.length > 0) page.window.setProgressBar(fractions.reduce((sum, part) => sum + part) / fractions.length);
  else page.window.setProgressBar(activity.isBusy ? ENDLESS_BAR : NO_BAR);
}
