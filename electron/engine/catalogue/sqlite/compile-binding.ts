import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { IntrayError } from '../../../contract/failure.ts';

/** Where node-gyp leaves its result, and where better-sqlite3 looks before it tries a prebuilt binary. */
export const COMPILED_BINDING = join('build', 'Release', 'better_sqlite3.node');

const LOCK_WAIT_MS = 15 * 60_000;

/** Compiles a copy of better-sqlite3's source. `target` appears whole or not at all, however many processes race. */
export function compileBinding(packageFolder: string, target: string): void {
  process.stderr.write('Compiling SQLite for this version of Node. That happens once and takes about two minutes.\n');
  mkdirSync(dirname(target), { recursive: true });
  const lock = `${target}.lock`;
  waitForTurn(lock);
  try {
    if (!existsSync(target)) compile(packageFolder, target);
  } finally {
    rmSync(lock, { force: true });
  }
}

/** The lock only saves repeated work, so taking it from a dead or stuck holder is always safe. */
function waitForTurn(lock: string): void {
  const deadline = Date.now() + LOCK_WAIT_MS;
  for (;;) {
    try {
      writeFileSync(lock, String(process.pid), { flag: 'wx' });
      return;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 250);
    if (Date.now() > deadline || !isHeld(lock)) rmSync(lock, { force: true });
  }
}

function isHeld(lock: string): boolean {
  try {
    const holder = Number(readFileSync(lock, 'utf8'));
    return holder > 0 && holder !== process.pid && process.kill(holder, 0);
  } catch {
    return false;
  }
}

function compile(packageFolder: string, target: string): void {
  // Not beside the target: node-gyp's makefiles break on a home folder with a space in its name.
  const workFolder = mkdtempSync(join(tmpdir(), 'intray-sqlite-'));
  try {
    copySource(packageFolder, workFolder);
    runNodeGyp(workFolder);
    const partial = `${target}.${process.pid}`;
    writeFileSync(partial, readFileSync(join(workFolder, COMPILED_BINDING)), { flush: true });
    renameSync(partial, target);
  } finally {
    rmSync(workFolder, { recursive: true, force: true });
  }
}

function copySource(packageFolder: string, workFolder: string): void {
  for (const name of ['package.json', 'deps', 'lib', 'src']) {
    cpSync(join(packageFolder, name), join(workFolder, name), { recursive: true });
  }
  const headers = dirname(createRequire(join(packageFolder, 'package.json')).resolve('node-addon-api/package.json'));
  cpSync(headers, join(workFolder, 'node_modules', 'node-addon-api'), { recursive: true });

  // Node 20 has the functions of Node-API 10, but only under their experimental flag.
  const recipe = readFileSync(join(packageFolder, 'binding.gyp'), 'utf8');
  writeFileSync(join(workFolder, 'binding.gyp'), recipe.replace('NAPI_VERSION=10', 'NAPI_EXPERIMENTAL'));
}

/** Goes through npm, which brings its own node-gyp. */
function runNodeGyp(workFolder: string): void {
  const prefix = dirname(dirname(process.execPath));
  const localHeaders = existsSync(join(prefix, 'include', 'node', 'node_api.h')) ? { npm_config_nodedir: prefix } : {};
  const { status, stderr, error } = spawnSync('npm run build-release', {
    cwd: workFolder,
    env: { JOBS: 'max', ...localHeaders, ...process.env },
    shell: true,
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
    maxBuffer: Number.POSITIVE_INFINITY,
  });
  if (status === 0) return;
  const detail = error?.message ?? stderr.trim().split('\n').slice(-20).join('\n');
  throw new IntrayError(
    'library-unavailable',
    `SQLite could not be compiled for Node ${process.versions.node}. Use Node 22.14 or newer, which needs no compiler, ` +
      `or install npm, Python 3, make and a C++ compiler (on Debian: apt-get install g++ make python3).\n${detail}`,
  );
}
