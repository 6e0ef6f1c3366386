import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

export const LAUNCH_ATTEMPTS = 5;
const LAUNCH_MILLISECONDS = 60_000;

export function wineEnvironment(stage, locale = 'C.UTF-8') {
  return {
    ...process.env,
    WINEPREFIX: join(stage, 'prefix'),
    WINEDEBUG: '-all',
    // No offers to download Mono and Gecko, no menu entries on the host, and no debugger that waits for a click.
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe,winedbg.exe=',
    LC_ALL: locale,
  };
}

export const windowsPath = (path) => `Z:${path.replaceAll('/', '\\')}`;

/**
 * Starts a Windows program that reports events as lines of JSON, the first being `started`. Wine sometimes fails
 * before a program's first line; that, and nothing later, is tried again.
 */
export async function launch({ stage, folder, locale }, program, args) {
  const log = join(folder, 'output.log');
  for (let attempt = 0; attempt < LAUNCH_ATTEMPTS; attempt++) {
    // Under Wine, node.exe cannot use a Unix pipe for its output.
    const [input, output] = [openSync('/dev/null', 'r'), openSync(log, 'w')];
    const options = { env: wineEnvironment(stage, locale), stdio: [input, output, output] };
    const running = watch(spawn('wine', [join(stage, program), ...args], options), log);
    closeSync(input);
    closeSync(output);

    const deadline = Date.now() + LAUNCH_MILLISECONDS;
    while (running.isAlive() && running.events('started').length === 0 && Date.now() < deadline) await setTimeout(50);
    if (running.events('started').length > 0) return running;
    await running.kill();
    console.warn(`Wine did not start ${program}. ${running.output()}`);
  }
  throw new Error(`Wine did not start ${program} in ${LAUNCH_ATTEMPTS} attempts.`);
}

function watch(child, log) {
  const exited = once(child, 'exit').then(([status]) => status);
  const output = () => readFileSync(log, 'utf8');
  return {
    exited,
    output,
    isAlive: () => child.exitCode === null && child.signalCode === null,
    events: (name) =>
      (output().match(/^\{"event".*\}(?=\r?\n)/gm) ?? [])
        .map((line) => JSON.parse(line))
        .filter(({ event }) => event === name)
        .map(({ event, ...fields }) => fields),
    async kill() {
      child.kill('SIGKILL');
      await exited;
    },
  };
}
