import type { EngineSupervisor } from './engine-client/supervisor.ts';
import type { Activity } from './jobs/activity.ts';
import type { Intake } from './jobs/intake.ts';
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
  nativeTransfer: NativeTransfer;
  /** The files of the latest drag out of the window. */
  draggedOut: Set<string>;
}
