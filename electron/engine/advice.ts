import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

const SERVES_WINDOW = 'intray:serves-window';

/** Holds for this thread, and for every thread that is started from it afterwards. */
export function adviseForWindow(): void {
  setEnvironmentData(SERVES_WINDOW, true);
}

/** The next step, in words that its reader can act on. Only `commandLine` may name a flag or a command. */
export function advice({ window, commandLine }: { window: string; commandLine: string }): string {
  return getEnvironmentData(SERVES_WINDOW) ? window : commandLine;
}

export function addCommand(): string {
  return advice({ window: '“Add files”', commandLine: '"intray add"' });
}

/** Follows the news that there is no such thing. The window shows what there is, so its page must be out of date. */
export function adviceOnMissing({ commandLine }: { commandLine: string }): string {
  return advice({ window: 'It may have been removed meanwhile.', commandLine });
}
