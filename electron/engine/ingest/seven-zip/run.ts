import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import { CHUNK_BYTES } from '../../bytes/content.ts';
import { ARCHIVE_LIMITS } from '../../formats/packed/limits.ts';
import { distPath, readShippedFile } from '../../locations.ts';

export interface Command {
  program: WebAssembly.Module;
  file: string;
  args: string[];
  password: Uint8Array;
  memoryBytes: number;
  /** Both are shared. `turn` holds 1 while the thread waits for `output` to be copied. */
  output: Uint8Array;
  turn: Int32Array;
}

export interface Batch {
  /** They lie one after another in the output. */
  pieces: { isText: boolean; end: number }[];
  /** The program took much memory, which only ending its thread frees at once. */
  hasGrown: boolean;
  end?: 'finished' | 'crashed' | 'out-of-memory';
}

export interface RunOptions {
  password?: Buffer;
  signal?: AbortSignal;
  /** How long the program may go without any output. */
  silenceMs?: number;
}

const ENDINGS = {
  crashed: 'it is damaged',
  'out-of-memory': `it needs more than the limit of ${ARCHIVE_LIMITS.memoryBytes / 2 ** 20} MiB of memory`,
};

/** Starting a thread takes ten times as long as reading a small archive, so one is kept for so long. */
const IDLE_MS = 2000;

let idle: { worker: Worker; timer: NodeJS.Timeout } | undefined;
let compiling: Promise<WebAssembly.Module> | undefined;

/**
 * Runs 7-Zip on an archive, in a thread that is ended if the caller stops reading early. It gives the program's
 * messages as lines, one character to a byte, and between them the bytes that it unpacks, which are only lent.
 */
export async function* runSevenZip(file: string, args: string[], options: RunOptions): AsyncGenerator<string | Buffer> {
  const { password = Buffer.alloc(0), signal, silenceMs = ARCHIVE_LIMITS.silenceMilliseconds } = options;
  compiling ??= WebAssembly.compile(new Uint8Array(readShippedFile('7z-wasm/7zz.wasm')));
  const command: Command = {
    program: await compiling,
    file,
    args,
    password: Uint8Array.from(password),
    memoryBytes: ARCHIVE_LIMITS.memoryBytes,
    output: new Uint8Array(new SharedArrayBuffer(CHUNK_BYTES)),
    turn: new Int32Array(new SharedArrayBuffer(4)),
  };
  const worker = takeThread();
  worker.postMessage(command);
  let isReusable = false;
  const watch = (): NodeJS.Timeout => setTimeout(() => worker.terminate(), silenceMs);
  const copy = Buffer.allocUnsafe(CHUNK_BYTES);
  let timer = watch();
  let line = '';
  try {
    for await (const [message] of on(worker, 'message', { signal, close: ['exit'] })) {
      clearTimeout(timer);
      const { pieces, end, hasGrown }: Batch = message;
      copy.set(command.output.subarray(0, pieces.at(-1)?.end ?? 0));
      Atomics.store(command.turn, 0, 0);
      Atomics.notify(command.turn, 0);
      isReusable = end === 'finished' && !hasGrown;

      for (const [index, piece] of pieces.entries()) {
        const bytes = copy.subarray(pieces[index - 1]?.end ?? 0, piece.end);
        const lines = piece.isText ? (line + bytes.toString('latin1')).split('\n') : undefined;
        line = lines?.pop() ?? line;
        yield* lines ?? [bytes];
      }
      if (end === 'finished') return;
      if (end) throw new Error(ENDINGS[end]);
      timer = watch();
    }
    throw new Error(`reading it passed the limit of ${silenceMs / 1000} seconds without progress`);
  } finally {
    clearTimeout(timer);
    if (isReusable && !idle) keepThread(worker);
    else await worker.terminate();
  }
}

function takeThread(): Worker {
  // Whoever reads its messages hears of an error too. This is for when nobody does.
  const worker = idle?.worker ?? new Worker(distPath('seven-zip.worker.cjs')).on('error', () => {});
  clearTimeout(idle?.timer);
  idle = undefined;
  worker.ref();
  return worker;
}

function keepThread(worker: Worker): void {
  worker.unref();
  const timer = setTimeout(() => {
    idle = undefined;
    void worker.terminate();
  }, IDLE_MS);
  idle = { worker, timer: timer.unref() };
}
