import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ElectronApplication } from '@playwright/test';

/** Makes the engine answer late, as on a busy machine, which shows what a test or the page forgot to wait for. */
export async function keepPausingEngine(app: ElectronApplication, enginePid: () => Promise<number | undefined>) {
  let isRunning = true;
  app.once('close', () => {
    isRunning = false;
  });
  while (isRunning) {
    try {
      const pid = await enginePid();
      if (pid) process.kill(pid, 'SIGSTOP');
      await sleep(randomInt(100, 400));
      if (pid) process.kill(pid, 'SIGCONT');
    } catch {
      // The engine or the app has ended.
    }
    await sleep(randomInt(20, 100));
  }
}
