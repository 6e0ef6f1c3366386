import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { distPath } from '../../electron/engine/locations.ts';
import { KEY, noise, PASSWORD } from './blob-fixture.ts';
import { Workspace } from './workspace.ts';

export const WITH_KEY = ['--key-file', 'keys/right'];
export const WITH_WRONG_KEY = ['--key-file', 'keys/wrong'];
export const WITH_PASSWORD = ['--password-file', 'keys/password'];

/** A workspace that holds the files those flags name. */
export class BlobWorkspace extends Workspace {
  constructor() {
    super();
    this.write('keys/right', `${KEY.toString('hex')}\n`);
    this.write('keys/wrong', noise(32, 'wrong'));
    this.write('keys/password', `${PASSWORD}\n`);
  }

  /** Runs on a terminal made by util-linux's `script`, and types `keys` once the screen shows `cue`. */
  async onTerminal(args: string[], cue: RegExp, keys: string) {
    const words = [process.execPath, distPath('intray.cjs'), ...args].map(
      (word) => `'${word.replaceAll("'", "'\\''")}'`,
    );
    const child = spawn('script', ['-qec', `exec ${words.join(' ')}`, '/dev/null'], {
      cwd: this.folder,
      env: { ...process.env, INTRAY_LIBRARY: this.library, SHELL: '/bin/sh' },
    });
    let screen = '';
    child.stdout.on('data', (output) => {
      const typed = cue.test(screen);
      screen += output;
      if (!typed && cue.test(screen)) child.stdin.write(keys);
    });
    const [status] = await once(child, 'close');
    return { status, screen };
  }
}
