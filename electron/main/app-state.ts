import { app } from 'electron';
import { fractionDone } from '../contract/activity.ts';
import type { LibraryChoice } from './engine-protocol.ts';
import type { Services } from './services.ts';
import type { SettingsFile } from './settings/settings.ts';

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

export function publishState({ page, engine, settings, watched }: Services): void {
  page.send('state', {
    library: engine.state,
    libraryIsFixed: isLibraryFixed(),
    preferences: { useChromiumDrops: settings.value.useChromiumDrops },
    watchedFolders: watched.describe(),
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
