import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cachePath } from '../../electron/engine/locations.ts';
import { sha256 } from '../support/workspace.ts';

export const IS_LONG = process.env.INTRAY_FAULTS === 'long';
export const CAN_INJECT = process.platform === 'linux';

const SOURCE = fileURLToPath(new URL('inject.c', import.meta.url));

function sharedObject() {
  const path = cachePath(`inject-${sha256(readFileSync(SOURCE)).slice(0, 12)}.so`);
  if (existsSync(path)) return path;
  mkdirSync(dirname(path), { recursive: true });
  execFileSync('cc', ['-shared', '-fPIC', '-O1', '-o', `${path}.${process.pid}`, SOURCE, '-ldl']);
  renameSync(`${path}.${process.pid}`, path);
  return path;
}

/** Runs a command with one of inject.c's faults, and gives the calls that it made beside its result. */
export async function runWithFault(
  workspace,
  args,
  { kind = 'error', at = 1e9, noLinks = false, folder = workspace.folder },
) {
  const log = workspace.path('calls.log');
  rmSync(log, { force: true });
  const env = {
    LD_PRELOAD: sharedObject(),
    // io_uring would pass by the preloaded functions.
    UV_USE_IO_URING: '0',
    FAULT_FOLDER: folder,
    FAULT_LOG: log,
    FAULT_KIND: kind,
    FAULT_AT: `${at}`,
    ...(noLinks && { FAULT_NO_LINKS: '1' }),
  };
  const result = await workspace.run([...args, '--json'], { env });
  return Object.assign(result, { calls: existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n') : [] });
}
