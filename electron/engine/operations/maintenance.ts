import type { Finding } from '../../contract/archives.ts';
import { storeMissingMasks } from '../maintenance/store-masks.ts';
import { pause } from '../retry.ts';
import { resumeErasure } from '../storage/erasure.ts';
import { toFailure } from '../system-errors.ts';
import { readPendingText } from '../text/read-pending.ts';
import { deliverInBackground } from '../webhooks/background.ts';
import type { Context, Handlers } from './context.ts';
import { reportingTo } from './run-rules.ts';

const TEXT_POLL_MS = 500;
const MASKS_POLL_MS = 10_000;
const ERASURE_POLL_MS = 5000;
const LONGEST_ERASURE_RETRY_MS = 3600_000;
const LONGEST_RETRY_MS = 5 * 60_000;

export const handlers = {
  async 'read-text'(_, context) {
    await readPendingText(context.library, context.job);
    await storeMissingMasks(context.library, context.job);
  },

  async background(_, context) {
    await Promise.all([
      keepReadingText(context),
      runRulesInBackground(context),
      keepErasing(context),
      keepStoringMasks(context),
      deliverInBackground(context.library, { signal: context.signal }),
    ]);
  },

  'keep-following': (_, context) => followExplorer(context),

  async verify(_, { library, job, report }) {
    const { verifyLibrary } = await import('../maintenance/verify.ts');
    const onFinding = (finding: Finding): void => report({ type: 'finding', finding });
    return verifyLibrary(library, { ...job, onFinding });
  },

  async rescan({ settleMs }, { library, job, report }) {
    const { Rescanner } = await import('../maintenance/rescan/rescan.ts');
    return new Rescanner(library).run({
      ...job,
      settleMs,
      onEvent: (event) => report({ type: 'rescanned', event }),
    });
  },

  async rebuild(_, context) {
    return (await import('../maintenance/rebuild.ts')).rebuildLibrary(context.shared.root, context.job);
  },
} satisfies Partial<Handlers>;

async function followExplorer({ library, shared, signal, report }: Context): Promise<void> {
  const { keepFollowing } = await import('../maintenance/rescan/keep-following.ts');
  await keepFollowing(library, {
    signal,
    isBusy: () => shared.storing > 0,
    onFoldersChanged: (moves) => report({ type: 'folders-changed', moves }),
    onTrouble: (text) => report({ type: 'notice', text, isTrouble: true }),
  });
}

/** After an error it says so once, and tries again at growing intervals. */
async function keepReadingText({ library, shared, signal, report }: Context): Promise<void> {
  for (let failures = 0; !signal.aborted; ) {
    try {
      if (shared.storing === 0) await readPendingText(library, { signal });
      failures = 0;
    } catch (error) {
      const text = `${toFailure(error, 'read the text of attachments').message} Intray keeps trying.`;
      if (++failures === 1) report({ type: 'notice', text, isTrouble: true });
    }
    await pause(Math.min(TEXT_POLL_MS * 2 ** failures, LONGEST_RETRY_MS), signal);
  }
}

/** Completes an erasure whose process was killed, or whose file was held, without waiting for the next start. */
async function keepErasing({ library, shared, signal }: Context): Promise<void> {
  for (let failures = 0; !signal.aborted; ) {
    if (shared.storing === 0) failures = resumeErasure(library) ? 0 : failures + 1;
    await pause(Math.min(ERASURE_POLL_MS * 2 ** failures, LONGEST_ERASURE_RETRY_MS), signal);
  }
}

/** It gives up at a failure, as in a library that is read-only. */
async function keepStoringMasks({ library, shared, signal }: Context): Promise<void> {
  while (!signal.aborted) {
    if (shared.storing === 0 && !(await storeMissingMasks(library, { signal }))) return;
    await pause(MASKS_POLL_MS, signal);
  }
}

async function runRulesInBackground(context: Context): Promise<void> {
  const { keepRunningRules } = await import('../rules/background.ts');
  const isBusy = (): boolean => context.shared.storing > 0;
  await keepRunningRules(context.library, { ...reportingTo(context), onProgress: undefined, isBusy });
}
