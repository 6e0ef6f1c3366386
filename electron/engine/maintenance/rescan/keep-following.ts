import { codeOf } from '../../../contract/failure.ts';
import type { FolderMove, RescanEvent } from '../../../contract/rescan.ts';
import { log } from '../../log.ts';
import { pause } from '../../retry.ts';
import type { Library } from '../../storage/library.ts';
import { OutsideChanges } from './outside-changes.ts';
import { Rescanner } from './rescan.ts';

const TICK_MS = 1000;
const SETTLE_MS = 5000;
/** With no sign of a change, everything is looked at this often, or less often where that takes long. */
const IDLE = { leastMs: 5000, restFactor: 200 };
/** Whatever the signs, a look is followed by a rest this many times as long. */
const BUSY_REST_FACTOR = 2;
const LONGEST_RETRY_MS = 5 * 60_000;

export interface FollowingOptions {
  signal: AbortSignal;
  /** Nothing is looked at while this holds. */
  isBusy(): boolean;
  /** Folders have come, gone or moved, which may have changed no item. */
  onFoldersChanged(moves: FolderMove[]): void;
  /** Once for each file that cannot be taken in. */
  onTrouble(text: string): void;
}

/** Rescans whenever the library seems to have been changed from outside, until the signal is aborted. */
export async function keepFollowing(library: Library, options: FollowingOptions): Promise<void> {
  const { signal } = options;
  const rescanner = new Rescanner(library);
  const changes = new OutsideChanges(library);
  const reported = new Set<string>();
  let [dueAt, failures, knownFolders] = [0, 0, ''];

  async function rescan(): Promise<void> {
    let trouble: string | undefined;
    const onEvent = (event: RescanEvent): void => {
      if (event.outcome !== 'failed' || reported.has(event.path)) return;
      reported.add(event.path);
      trouble ??= event.error.message;
    };
    await changes.startAfresh(rescanner.folders);
    const { waiting } = await rescanner.run({
      signal,
      settleMs: SETTLE_MS,
      onEvent,
      onFoldersMoved: options.onFoldersChanged,
    });
    await changes.addFolders(rescanner.folders);
    if (trouble) options.onTrouble(trouble);

    // Also at the first look, since the window listed its folders some time before that.
    if (rescanner.digestOfFolders !== knownFolders) options.onFoldersChanged([]);
    knownFolders = rescanner.digestOfFolders;
    const idleMs = Math.max(IDLE.leastMs, IDLE.restFactor * rescanner.surveyMs);
    dueAt = performance.now() + (waiting > 0 ? idleMs / 10 : idleMs);
  }

  try {
    for (let restMs = TICK_MS; await pause(restMs, signal).then(() => !signal.aborted); ) {
      restMs = TICK_MS;
      try {
        if (options.isBusy() || (performance.now() < dueAt && !(await changes.areLikely()))) continue;
        await rescan();
        failures = 0;
        restMs = Math.max(TICK_MS, BUSY_REST_FACTOR * rescanner.surveyMs);
      } catch (error) {
        if (signal.aborted || codeOf(error).startsWith('SQLITE_READONLY')) return;
        // A library that is away or damaged is reported by whatever the user does next.
        log('following the library failed', error);
        failures += 1;
        [dueAt, restMs] = [0, Math.min(TICK_MS * 2 ** failures, LONGEST_RETRY_MS)];
      }
    }
  } finally {
    changes.close();
  }
}
