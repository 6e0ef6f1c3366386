import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { distPath } from '../../electron/engine/locations.ts';
import { filesBelow } from './files.ts';

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** A folder that lasts for one test, with a library in it and the built command line to run there. */
export class Workspace {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), 'intray-test-')));
  readonly library = this.path('library');

  constructor() {
    onTestFinished(() => rmSync(this.folder, { recursive: true, force: true, maxRetries: 10 }));
  }

  path(name) {
    return join(this.folder, name);
  }

  write(name, bytes) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), bytes);
    return this.path(name);
  }

  /** The environment in which each thread of a command first runs this script. */
  preloading(script, nodeFlags = '') {
    return { NODE_OPTIONS: `${nodeFlags} --require ${JSON.stringify(this.write('watcher.cjs', script))}` };
  }

  /** `prefix` is a program to run it under, such as strace. */
  start(args, { env = {}, prefix = [] } = {}) {
    const [program, ...rest] = [...prefix, process.execPath, distPath('intray.cjs'), ...args];
    const child = spawn(program, rest, {
      cwd: this.folder,
      // Away from the developer's console, at which --ask-password would wait.
      detached: process.platform === 'win32',
      env: { ...process.env, INTRAY_LIBRARY: this.library, TZ: 'UTC', ...env },
    });
    child.stdin.on('error', () => {});
    const finished = Promise.all([once(child, 'exit'), buffer(child.stdout), text(child.stderr)]).then(
      ([[status, signal], bytes, stderr]) => ({
        status,
        signal,
        bytes,
        stderr,
        get stdout() {
          return bytes.toString();
        },
        /** The whole lines of --json output. */
        get lines() {
          return bytes
            .toString()
            .split('\n')
            .slice(0, -1)
            .map((line) => JSON.parse(line));
        },
      }),
    );
    return { child, finished };
  }

  run(args, { input = '', ...options } = {}) {
    const { child, finished } = this.start(args, options);
    child.stdin.end(input);
    return finished;
  }

  json(...args) {
    return this.run([...args, '--json']);
  }

  /** Every item at every depth, oldest first. */
  async items() {
    return (await this.json('list', '--all')).lines.reverse();
  }

  read(item) {
    return readFileSync(join(this.library, item.path));
  }

  /** What someone browsing the library sees. */
  visibleFiles() {
    return filesBelow(this.library).filter((path) => !path.startsWith('.intray/'));
  }

  /** Work in progress, which no finished command may leave. */
  leftovers() {
    return ['staging', 'journal'].flatMap((name) => readdirSync(join(this.library, '.intray', name)));
  }
}
