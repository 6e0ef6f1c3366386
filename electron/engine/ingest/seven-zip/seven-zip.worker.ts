// Runs 7-Zip, anew for each command. It sees only the archive, in a file system of its own, and can write nothing but
// its output. It holds the unRAR code, which may not be used to develop a RAR-compatible archiver.

import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { createRequire } from 'node:module';
import { parentPort } from 'node:worker_threads';
import type { SevenZipModule } from '7z-wasm';
import { distPath } from '../../locations.ts';
import type { Batch, Command } from './run.ts';

const BATCH = { pieces: 2000, milliseconds: 500 };
const SMALL_BYTES = 64 * 2 ** 20;
const [STDOUT, STDERR] = [1, 2];

type Transfer = (stream: unknown, heap: Int8Array, offset: number, length: number, position: number) => number;
type Imports = { env: { emscripten_resize_heap(size: number): boolean } };

/** The one that is running. */
let command: Command;
let pieces: Batch['pieces'] = [];
let filled = 0;
let hasGrown = false;
let sentAt = performance.now();

/** Waits until the engine has copied the output, which keeps this thread from running ahead. */
function send(end?: Batch['end']): void {
  const { turn } = command;
  Atomics.store(turn, 0, 1);
  parentPort?.postMessage({ pieces, end, hasGrown } satisfies Batch);
  Atomics.wait(turn, 0, 1);
  [pieces, filled, sentAt] = [[], 0, performance.now()];
}

function writer(isText: boolean): Transfer {
  const { output } = command;
  return (_stream, heap, offset, length) => {
    const count = Math.min(length, output.length - filled);
    output.set(new Uint8Array(heap.buffer, heap.byteOffset + offset, count), filled);
    filled += count;
    const last = pieces.at(-1);
    if (last?.isText === isText) last.end = filled;
    else pieces.push({ isText, end: filled });
    const isFull = filled === output.length || pieces.length === BATCH.pieces;
    if (isFull || performance.now() - sentAt > BATCH.milliseconds) send();
    return count;
  };
}

function load(): Promise<SevenZipModule> {
  const { program, password, memoryBytes } = command;
  // Typed in rather than given as an argument, so that it need not be UTF-8.
  const typed = [...password, 0x0a];
  return createRequire(import.meta.url)(distPath('7z-wasm/7zz.cjs'))({
    stdin: () => typed.shift() ?? null,
    printErr: () => {},
    instantiateWasm(imports: Imports, receive: (instance: WebAssembly.Instance) => void): void {
      const resize = imports.env.emscripten_resize_heap;
      imports.env.emscripten_resize_heap = (size) => {
        hasGrown ||= size >>> 0 > SMALL_BYTES;
        if (size >>> 0 > memoryBytes) send('out-of-memory');
        return size >>> 0 <= memoryBytes && resize(size);
      };
      receive(new WebAssembly.Instance(program, imports));
    },
  });
}

async function run(): Promise<void> {
  const { file, args } = command;
  const { FS, callMain } = await load();
  const descriptor = openSync(file, 'r');
  let fault: unknown;
  const read: Transfer = (_stream, heap, offset, length, position) => {
    try {
      return readSync(descriptor, heap, offset, length, position);
    } catch (error) {
      fault = error;
      throw error;
    }
  };

  // Emscripten's types leave out the operations of its files.
  const nodes = FS as unknown as {
    getStream(descriptor: number): object;
    lookupPath(path: string): { node: { stream_ops: object } };
  };
  FS.writeFile('/archive', '');
  const { node } = nodes.lookupPath('/archive');
  Object.assign(node, { usedBytes: fstatSync(descriptor).size, stream_ops: { ...node.stream_ops, read } });
  Object.assign(nodes.getStream(STDOUT), { stream_ops: { write: writer(!args.includes('-so')) } });
  Object.assign(nodes.getStream(STDERR), { stream_ops: { write: writer(true) } });

  try {
    callMain([...args, '-bso2', '-bse2', '-bsp0', '/archive']);
  } catch {
    // It was built without exceptions, so damage that it would report by one arrives here as a bare number.
    if (fault) throw fault;
    return send('crashed');
  } finally {
    closeSync(descriptor);
  }
  send('finished');
}

parentPort?.on('message', (next: Command) => {
  [command, sentAt] = [next, performance.now()];
  void run();
});
