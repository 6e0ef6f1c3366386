import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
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

/** The environment in which a command meets one of inject.c's faults. */
export function faultEnvironment(
  workspace,
  { kind = 'error', at = 1e9, noLinks = false, cloud = false, noRealPath = false, folder = workspace.folder },
) {
  return {
    LD_PRELOAD: sharedObject(),
    // io_uring would pass by the preloaded functions.
    UV_USE_IO_URING: '0',
    FAULT_FOLDER: folder,
    FAULT_LOG: workspace.path('calls.log'),
    FAULT_HELD: workspace.path('held.inode'),
    FAULT_KIND: kind,
    FAULT_AT: `${at}`,
    ...(noLinks && { FAULT_NO_LINKS: '1' }),
    ...(noRealPath && { FAULT_NO_REAL_PATH: '1' }),
    ...(cloud && { FAULT_CLOUD: '1' }),
  };
}

/** Runs a command with a fault, and gives the calls that it made beside its result. */
export async function runWithFault(workspace, args, fault) {
  const env = faultEnvironment(workspace, fault);
  const log = env.FAULT_LOG;
  rmSync(log, { force: true });
  const result = await workspace.run([...args, '--json'], { env });
  return Object.assign(result, { calls: existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n') : [] });
}

/** To commands that run with a fault, the file is open in another program until the returned function is called. */
export function holdOpen(workspace, path) {
  const list = workspace.write('held.inode', `${statSync(path, { bigint: true }).ino}`);
  return () => rmSync(list);
}
