import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { PROJECT } from '../../electron/tooling/programs.ts';
import { bundleScript } from '../support/bundle-script.ts';
import type { Share } from './fuzz.worker.ts';

/** For each input. The time is the processor's, so that a busy machine does not fail a sound reader. */
const CAPS = { seconds: 5, heapMiB: 256, bufferMiB: 128 };
const WATCH_MS = 200;
const HERE = join(PROJECT, 'test/fuzz');

export interface Finding {
  index: number;
  problem: string;
  replay: string;
}

export interface FuzzOptions {
  seed: number;
  count: number;
  first?: number;
  onFinding?(finding: Finding): void;
}

/** Reads mutated inputs on a thread that is replaced when one hangs or kills it. `tally` is by target. */
export async function fuzz({ seed, count, first = 0, onFinding }: FuzzOptions) {
  const findings: Finding[] = [];
  const tally: Record<string, { whole: number; partial: number }> = {};
  const found = (index: number, problem: string): void => {
    findings.push({ index, problem, replay: `npm run test:fuzz -- --seed ${seed} --first ${index} --count 1` });
    onFinding?.(findings.at(-1));
  };
  const onResult = ({ index, target, whole, problem }): void => {
    tally[target] ??= { whole: 0, partial: 0 };
    if (problem) found(index, problem);
    else tally[target][whole ? 'whole' : 'partial'] += 1;
  };

  const folder = mkdtempSync(join(tmpdir(), 'intray-fuzz-'));
  try {
    const script = join(folder, 'worker.cjs');
    const alias = [{ find: /^\.[./]*\/log\.ts$/, replacement: join(HERE, 'recorded-log.ts') }];
    await bundleScript(join(HERE, 'fuzz.worker.ts'), script, alias);
    const current = new Int32Array(new SharedArrayBuffer(4)).fill(first);
    const share = { seed, end: first + count, current, folder, mostBufferBytes: CAPS.bufferMiB * 2 ** 20 };
    while (current[0] < share.end) {
      const cause = await runThread(script, share, onResult);
      if (current[0] < share.end) found(current[0]++, cause);
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  return { findings, tally };
}

/** Gives why the thread ended, in case that was before the last input. */
function runThread(script: string, share: Share, onResult): Promise<string> {
  const worker = new Worker(script, { workerData: share, resourceLimits: { maxOldGenerationSizeMb: CAPS.heapMiB } });
  let cause = 'it never gave a result';
  let watched = { index: -1, since: process.cpuUsage() };
  const timer = setInterval(() => {
    const index = Atomics.load(share.current, 0);
    if (index !== watched.index) watched = { index, since: process.cpuUsage() };
    if (process.cpuUsage(watched.since).user < CAPS.seconds * 1e6) return;
    cause = `it took more than ${CAPS.seconds} seconds`;
    void worker.terminate();
  }, WATCH_MS);
  worker.on('message', onResult);
  worker.on('error', (error) => {
    cause = error.stack ?? error.message;
  });
  return new Promise((resolve) =>
    worker.on('exit', () => {
      clearInterval(timer);
      resolve(cause);
    }),
  );
}
