import { type SpawnOptions, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cachePath } from '../engine/locations.ts';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));

/** A failure whose message says everything, so it is shown without a stack. */
export class TaskError extends Error {
  override name = 'TaskError';
}

/** For set-up steps, which leave stdout to the task's own answer. */
export const TO_STDERR: SpawnOptions = { stdio: ['ignore', 2, 2] };

/** Runs a program on this terminal, in the project's folder, and gives its exit status. */
export async function exitStatus(program: string, args: string[], options: SpawnOptions = {}): Promise<number> {
  const child = spawn(program, args, { cwd: PROJECT, stdio: 'inherit', ...options });
  const stop = (): boolean => child.kill();
  process.once('exit', stop);
  const [status] = await once(child, 'exit').finally(() => process.off('exit', stop));
  return status ?? 1;
}

export async function run(program: string, args: string[], options?: SpawnOptions): Promise<void> {
  const status = await exitStatus(program, args, options);
  if (status !== 0) throw new TaskError(`${basename(program)} ${args.join(' ')} failed with status ${status}.`);
}

/** Runs a dependency's command through Node, since Windows can start npm's `.cmd` shims only through a shell. */
export function runTool(packageName: string, command: string, args: string[], options?: SpawnOptions): Promise<void> {
  const folder = join(PROJECT, 'node_modules', packageName);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return run(process.execPath, [join(folder, bin[command]), ...args], options);
}

/** Downloads an npm package into a work folder, and keeps the folder that `make` makes of it in the cache. */
export function cachedPackage(
  name: string,
  specifier: string,
  make: (workFolder: string, tarball: string) => Promise<string>,
): Promise<string> {
  return cachedFolder(name, async (cwd) => {
    console.error(`Downloading ${specifier}.`);
    await run('npm', ['pack', specifier, '--loglevel=error'], { cwd, stdio: ['ignore', 'ignore', 2] });
    return make(cwd, join(cwd, ...(await readdir(cwd))));
  });
}

/** Keeps the folder that `make` makes within a work folder. It is in the cache whole or not at all. */
export async function cachedFolder(name: string, make: (workFolder: string) => Promise<string>): Promise<string> {
  const folder = cachePath(name);
  if (existsSync(folder)) return folder;
  await mkdir(dirname(folder), { recursive: true });
  const cwd = await mkdtemp(`${folder}-`);
  try {
    await rename(await make(cwd), folder).catch((error) => {
      const lostRace = existsSync(folder);
      if (!lostRace) throw error;
    });
    return folder;
  } finally {
    await rm(cwd, { recursive: true, force: true });
  }
}
