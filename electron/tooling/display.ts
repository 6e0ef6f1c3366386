import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { requirePackages } from './debian.ts';
import { TaskError } from './programs.ts';

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

export const displayPackages = (): string[] => (hasDisplay() ? [] : ['xvfb']);

/** Hands `work` an environment with a display: the user's, else an Xvfb that lasts as long as the work. */
export async function withDisplay<T>(work: (env: NodeJS.ProcessEnv) => Promise<T>): Promise<T> {
  if (hasDisplay()) return work(process.env);
  await requirePackages(displayPackages());
  const server = spawn('Xvfb', ['-displayfd', '3', '-screen', '0', '1600x1000x24', '-nolisten', 'tcp', '-noreset'], {
    stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
  });
  const stop = (): boolean => server.kill();
  process.once('exit', stop);
  try {
    await once(server, 'spawn').catch(() => {
      throw new TaskError('There is no display and no Xvfb. Install Xvfb, then try again.');
    });
    const number = (await text(server.stdio[3] as Readable)).trim();
    if (!number) throw new TaskError('Xvfb stopped before it opened a display. Run it by hand to see why.');
    return await work({ ...process.env, DISPLAY: `:${number}` });
  } finally {
    stop();
  }
}
