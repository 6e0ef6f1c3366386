import { once } from 'node:events';
import { addAbortSignal } from 'node:stream';
import type { Command } from 'commander';
import { codeOf, type Failure, IntrayError } from '../contract/failure.ts';
import type { InputOf, OperationName, OperationReport, OutputOf } from '../contract/operations.ts';
import { counted } from '../contract/wording.ts';
import { Engine } from '../engine/operations/engine.ts';
import { ProgressBar } from './progress-bar.ts';
import { describeAction, describeResult, printable } from './text.ts';

export const EXIT = { done: 0, failed: 1, usage: 2 } as const;

/** Declares commands. Their actions only parse, run an operation and print. */
export type Register = (program: Command, session: Session) => void;

interface GlobalOptions {
  library?: string;
  json?: boolean;
}

/** What every command shares: the engine, the terminal, Ctrl+C and the exit status. */
export class Session {
  status: number = EXIT.done;
  readonly #bar = new ProgressBar();
  #engine: Engine | undefined;
  #cancel: AbortController | undefined;
  #stdout: NodeJS.WriteStream | undefined;
  #outputClosed = false;

  constructor(
    private readonly options: () => GlobalOptions,
    readonly args: string[],
  ) {}

  get json(): boolean {
    return this.options().json === true;
  }

  /** Runs an operation. `onReport` gets every report but progress, which is shown here. */
  run<N extends OperationName>(name: N, argument: InputOf<N>, onReport = this.printReport): Promise<OutputOf<N>> {
    const { library } = this.options();
    if (library === '') throw new IntrayError('usage', '--library needs a folder, but it was given an empty name.');
    this.#engine ??= new Engine(library);
    const session = this;
    // Getters, so that Ctrl+C ends at once an operation that does not listen for it.
    return this.#engine.run(name, argument, {
      get signal() {
        return session.signal;
      },
      get input() {
        return addAbortSignal(session.signal, process.stdin);
      },
      onReport: (report) =>
        report.type === 'progress' ? this.json || this.#bar.show(report.progress) : onReport(report),
      untilRead: () => this.readerKeepsUp(),
    });
  }

  /** Ends a command that stored something: reads its text, unless --no-text was given, and runs the rules. */
  async finishStoring({ text }: { text: boolean }): Promise<void> {
    if (text) await this.run('read-text', undefined);
    this.signal.throwIfAborted();
    await this.run('run-rules', undefined);
    const pages = this.json ? 0 : await this.run('waiting-pages', undefined);
    if (pages > 0)
      this.note(`${counted(pages, 'scanned page')} still to be read. Run "intray ocr", or open the window.`);
  }

  readonly printReport = (report: OperationReport): void => {
    if (report.type === 'notice') this.note(printable(report.text));
    // With --json, a command that stores prints one line an input and no other.
    if (report.type === 'rule') this.say(describeAction(report.action));
    if (report.type !== 'result') return;
    if (report.result.outcome === 'failed') this.printFailure(report.result);
    else this.print(report.result, () => describeResult(report));
  };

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

  /** A closing sentence for people, which --json leaves out. */
  say(text: string): void {
    if (!this.json) this.print({}, () => printable(text));
  }

  /** A failed result: a line like any other with --json, else its message on stderr. */
  printFailure<Result extends { error: Failure }>(result: Result): void {
    if (this.json) this.print(result, () => '');
    this.fail(this.json ? undefined : `failed     ${printable(result.error.message)}`);
  }

  /** Waits while output is backed up. False once nobody is reading it any more. */
  async readerKeepsUp(): Promise<boolean> {
    if (this.#stdout?.writableNeedDrain && !this.#outputClosed) {
      await once(this.#stdout, 'drain', { signal: this.#cancel?.signal }).catch(() => {});
    }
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

  async close(): Promise<void> {
    this.#bar.clear();
    await this.#engine?.close();
  }
}
