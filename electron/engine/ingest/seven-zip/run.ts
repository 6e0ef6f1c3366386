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

let compiling: Promise<WebAssembly.Module> | undefined;

/**
 * Runs 7-Zip on an archive, in a thread that is ended as soon as the caller stops reading. It gives the program's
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
  const worker = new Worker(distPath('seven-zip.worker.cjs'), { workerData: command });
  const watch = (): NodeJS.Timeout => setTimeout(() => worker.terminate(), silenceMs);
  const copy = Buffer.allocUnsafe(CHUNK_BYTES);
  let timer = watch();
  let line = '';
  try {
    for await (const [message] of on(worker, 'message', { signal, close: ['exit'] })) {
      clearTimeout(timer);
      const { pieces, end }: Batch = message;
      copy.set(command.output.subarray(0, pieces.at(-1)?.end ?? 0));
      Atomics.store(command.turn, 0, 0);
      Atomics.notify(command.turn, 0);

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
    worker.on('error', () => {});
    await worker.terminate();
  }
}
