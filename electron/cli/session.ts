import { once } from 'node:events';
import type { Command } from 'commander';
import { codeOf, type Failure, IntrayError } from '../contract/failure.ts';
import type { Progress } from '../contract/result.ts';
import { defaultLibraryRoot, Library } from '../engine/storage/library.ts';
import { ProgressBar } from './progress-bar.ts';
import { printable } from './text.ts';

export const EXIT = { done: 0, failed: 1, usage: 2 } as const;

/** Declares a command. Its action loads what it needs only when it runs, so that `list` starts at once. */
export type Register = (program: Command, session: Session) => void;

interface GlobalOptions {
  library?: string;
  json?: boolean;
}

/** What every command shares: the library, the terminal, Ctrl+C and the exit status. */
export class Session {
  status: number = EXIT.done;
  readonly #options: () => GlobalOptions;
  readonly #bar = new ProgressBar();
  #library: Library | undefined;
  #cancel: AbortController | undefined;
  #stdout: NodeJS.WriteStream | undefined;
  #outputClosed = false;

  constructor(options: () => GlobalOptions) {
    this.#options = options;
  }

  get json(): boolean {
    return this.#options().json === true;
  }

  get libraryRoot(): string {
    const { library } = this.#options();
    if (library === '') throw new IntrayError('usage', '--library needs a folder, but it was given an empty name.');
    return library ?? defaultLibraryRoot();
  }

  /** Opened on first use, and closed when the command ends. */
  library(options?: { mustExist?: boolean }): Library {
    this.#library ??= Library.open(this.libraryRoot, options);
    return this.#library;
  }

  /** Aborted by Ctrl+C, which from then on waits for the command to clean up. A second Ctrl+C does not. */
  get signal(): AbortSignal {
    if (!this.#cancel) {
      this.#cancel = new AbortController();
      for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(name, () => this.#cancel?.abort());
    }
    return this.#cancel.signal;
  }

  get stdout(): NodeJS.WriteStream {
    this.#stdout ??= process.stdout.on('error', (error) => {
      this.#outputClosed = true;
      // A reader such as `head` that has seen enough is no failure.
      if (codeOf(error) === 'EPIPE') return;
      this.fail(`intray: Could not write the output (${error.message}).`);
      process.exitCode = EXIT.failed;
    });
    return this.#stdout;
  }

  /** One result: `record` with --json, else `text`. Pass users' text through `printable`. */
  print(record: object, text: () => string): void {
    this.#bar.clear();
    this.stdout.write(`${this.json ? JSON.stringify(record) : text()}\n`);
  }

  /** A failed result: a line like any other with --json, else its message on stderr. */
  printFailure<Result extends { error: Failure }>(result: Result): void {
    if (this.json) this.print(result, () => '');
    this.fail(this.json ? undefined : `failed     ${printable(result.error.message)}`);
  }

  /** Waits while output is backed up. False once nobody is reading it any more. */
  async readerKeepsUp(): Promise<boolean> {
    if (this.stdout.writableNeedDrain && !this.#outputClosed) await once(this.stdout, 'drain').catch(() => {});
    return !this.#outputClosed;
  }

  /** Anything that is not a result. */
  note(text: string): void {
    this.#bar.clear();
    process.stderr.write(`${text}\n`);
  }

  /** Makes the exit status 1. */
  fail(text?: string): void {
    this.status = EXIT.failed;
    if (text) this.note(text);
  }

  readonly onProgress = (progress: Progress): void => {
    if (!this.json) this.#bar.show(progress);
  };

  close(): void {
    this.#bar.clear();
    this.#library?.close();
  }
}
