import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ElectronApplication } from '@playwright/test';

/** The pauses under way, since a test's own may overlap those of `keepPausingEngine`. */
const pauses = new Set<{ pid: number }>();

export async function whilePaused(pid: number, work: () => Promise<unknown>) {
  const pause = { pid };
  process.kill(pid, 'SIGSTOP');
  pauses.add(pause);
  try {
    await work();
  } finally {
    pauses.delete(pause);
    if (![...pauses].some((other) => other.pid === pid)) process.kill(pid, 'SIGCONT');
  }
}

/** Makes the engine answer late, as on a busy machine, which shows what a test or the page forgot to wait for. */
export async function keepPausingEngine(app: ElectronApplication, enginePid: () => Promise<number | undefined>) {
  let isRunning = true;
  app.once('close', () => {
    isRunning = false;
  });
  while (isRunning) {
    try {
      const pid = await enginePid();
      if (pid) await whilePaused(pid, () => sleep(randomInt(100, 400)));
    } catch {
      // The engine or the app has ended.
    }
    await sleep(randomInt(20, 100));
  }
}
