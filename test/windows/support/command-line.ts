import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, onTestFinished } from 'vitest';
import { PROJECT } from '../../../electron/tooling/programs.ts';
import { Workspace } from '../../support/workspace.ts';
import { newFolder } from './desktop.ts';
import { LAUNCH_ATTEMPTS, launch, windowsPath, wineEnvironment } from './wine.ts';

const PRELOAD = join(PROJECT, 'test/windows/support/wine-preload.cjs');

/** A workspace whose command line is run by Windows' node.exe. `app` is a folder that holds `dist/`. */
export class WindowsWorkspace extends Workspace {
  /** The arguments of every command so far. */
  readonly started: string[] = [];
  readonly #stage = inject('stage');
  readonly #app: string;

  constructor(app = inject('stage')) {
    super();
    this.#app = app;
  }

  /** Under Wine, node.exe cannot use a Unix pipe, so its input and output are files. */
  start(args, { input = '' } = {}) {
    this.started.push(args.join(' '));
    const folder = newFolder();
    const [stdout, stderr, notes] = ['stdout', 'stderr', 'notes'].map((name) => join(folder, name));
    const stdio = [openSync(this.write('.input', input), 'r'), openSync(stdout, 'w'), openSync(stderr, 'w')];
    const child = spawn('wine', this.#words(args), { cwd: this.folder, env: this.#environment(notes), stdio });
    for (const descriptor of stdio) closeSync(descriptor);
    onTestFinished(() => child.kill('SIGKILL'));

    const linesOf = (path) => readFileSync(path, 'utf8').split('\n').slice(0, -1);
    const finished = once(child, 'exit').then(([status]) => ({
      status,
      hasStarted: existsSync(notes),
      bytes: readFileSync(stdout),
      stdout: readFileSync(stdout, 'utf8'),
      stderr: readFileSync(stderr, 'utf8'),
      get lines() {
        return linesOf(stdout).map((line) => JSON.parse(line));
      },
      /** The files that were given the Mark of the Web. */
      get marked() {
        return linesOf(notes);
      },
    }));
    return { child, finished };
  }

  /** Wine sometimes fails before a program's first line; that, and nothing later, is tried again. */
  async run(args, options = {}) {
    for (let attempt = 1; ; attempt++) {
      const result = await this.start(args, options).finished;
      if (result.hasStarted || attempt === LAUNCH_ATTEMPTS) return result;
    }
  }

  /** The lines of a command that must succeed. */
  async done(...args) {
    const result = await this.json(...args);
    expect(result.status, `${args.join(' ')}\n${result.stdout}${result.stderr}`).toBe(0);
    return result.lines;
  }

  /** Runs in a console but without it as standard input, like the installed command, and types after the prompt. */
  async typeInConsole(args, keys) {
    const notes = this.path('.notes');
    const words = this.#words(args).map((word, index) => (index === 0 ? windowsPath(word) : word));
    this.write('run.cmd', `@${words.map((word) => `"${word}"`).join(' ')} < NUL\r\n`);
    for (let attempt = 1; ; attempt++) {
      rmSync(notes, { force: true });
      const options = { cwd: this.folder, env: { ...this.#environment(notes), SHELL: '/bin/sh' } };
      // Without the Unix terminal's own echo, the screen shows only what the Windows console does.
      const child = spawn(
        'script',
        ['-qec', 'stty -echo cols 200 rows 24; exec wine cmd /c run.cmd', '/dev/null'],
        options,
      );
      onTestFinished(() => child.kill('SIGKILL'));
      let screen = '';
      child.stdout.on('data', (output) => {
        const hasTyped = screen.includes('Password:');
        screen += output;
        if (!hasTyped && screen.includes('Password:')) child.stdin.write(keys);
      });
      await once(child, 'close');
      if (existsSync(notes) || attempt === LAUNCH_ATTEMPTS) return screen;
    }
  }

  /** Opens a file of the library in another program, and gives a function that closes it. */
  async openInViewer(path) {
    const place = { stage: this.#stage, folder: newFolder() };
    const viewer = await launch(place, 'viewer.exe', [windowsPath(join(this.library, path))]);
    onTestFinished(viewer.kill);
    return viewer.kill;
  }

  #words(args) {
    const script = windowsPath(join(this.#app, 'dist/intray.cjs'));
    return [join(this.#stage, 'node/bin/node.exe'), '-r', windowsPath(PRELOAD), script, ...args];
  }

  #environment(notes) {
    return {
      ...wineEnvironment(this.#stage),
      INTRAY_LIBRARY: windowsPath(this.library),
      INTRAY_LOG: windowsPath(this.path('.log')),
      WINE_NOTES: windowsPath(notes),
    };
  }
}
