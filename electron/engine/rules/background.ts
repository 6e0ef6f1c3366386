import { RuleQueue } from '../catalogue/organising/rule-queue.ts';
import { pause } from '../retry.ts';
import type { Library } from '../storage/library.ts';
import { toFailure } from '../system-errors.ts';
import { makeCopies } from './copies.ts';
import { runOnNewInputs } from './new-inputs.ts';
import { RuleRun, type RunOptions } from './run.ts';

const POLL_MS = 300;
const FIRST_RETRY_MS = 2000;
const LONGEST_RETRY_MS = 5 * 60_000;
/** While many inputs wait for their text, looking at them takes no more than this share of the time. */
const SHARE_FOR_LOOKING = 0.1;

interface BackgroundOptions extends RunOptions {
  signal: AbortSignal;
  /** Nothing starts while something is being stored. */
  isBusy(): boolean;
}

/** Runs until it is cancelled. Copies have a loop of their own, so that a share that hangs holds up no filing. */
export async function keepRunningRules(library: Library, options: BackgroundOptions): Promise<void> {
  await Promise.all([
    keepAt('inputs', runOnNewInputs, library, options),
    keepAt('copies', makeCopies, library, options),
  ]);
}

/** What fails is reported once, and tried again at growing intervals. */
async function keepAt(
  kind: 'inputs' | 'copies',
  work: typeof makeCopies,
  library: Library,
  options: BackgroundOptions,
): Promise<void> {
  const { signal } = options;
  const queue = new RuleQueue(library.catalogue);
  const told = new Set<string>();
  const onTrouble = (text: string): void => {
    if (!told.has(text)) options.onTrouble(text);
    told.add(text);
  };

  for (let retryAt = 0, delay = FIRST_RETRY_MS; !signal.aborted; ) {
    const started = performance.now();
    const scope = { withFailed: started >= retryAt };
    const run = new RuleRun(library, { ...options, onTrouble });
    let wait = POLL_MS;
    try {
      if (options.isBusy()) scope.withFailed = false;
      else if (queue.has(kind, scope)) await work(run, scope);
      const wasIdle = Object.values(run.summary).every((count) => count === 0);
      if (wasIdle) wait = Math.max(wait, (performance.now() - started) / SHARE_FOR_LOOKING);
    } catch (error) {
      if (!signal.aborted) run.fail(`${toFailure(error, 'run the rules').message} Intray keeps trying.`);
      wait = delay;
    }
    if (run.summary.failed > 0) {
      retryAt = performance.now() + delay;
      delay = Math.min(delay * 2, LONGEST_RETRY_MS);
    } else if (scope.withFailed) {
      delay = FIRST_RETRY_MS;
      told.clear();
    }
    await pause(kind === 'inputs' ? wait : Math.min(wait, delay), signal);
  }
}
