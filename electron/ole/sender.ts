import { setImmediate } from 'node:timers/promises';
import type { MessagePort } from 'node:worker_threads';
import { messageOf } from '../contract/failure.ts';
import { CHUNK_BYTES } from '../engine/bytes/content.ts';
import { log } from '../engine/log.ts';
import type { Descriptor, VirtualFile } from './descriptor.ts';

/**
 * From the thread that reads a drop or a paste. It starts with `paths`, `descriptor` or `failure`. After a descriptor
 * come each file's chunks in turn, closed by `end` or `failure`.
 */
export type SenderMessage =
  | { type: 'paths'; paths: string[] }
  | { type: 'descriptor'; descriptor: Descriptor }
  | { type: 'chunk'; bytes: Uint8Array }
  | { type: 'end' }
  | { type: 'failure'; reason: string };

/** From the main thread, which closes the port when it needs the source no longer. */
export type ReceiverMessage = { type: 'taken'; byteCount: number } | { type: 'skip'; index: number };

const READ_AHEAD_BYTES = 4 * CHUNK_BYTES;

export interface VirtualFiles {
  descriptor: Descriptor;
  /** Each chunk is only lent. */
  contents(file: VirtualFile): Iterable<Buffer>;
}

export type Offer = VirtualFiles | { paths: string[] };

/** The receiver is holding a drop open, and takes nothing meanwhile. */
export interface Hold {
  /** How far to read ahead until the receiver is heard from. */
  byteCount: number;
  /** Called once there is no more to read, or no more room. */
  release(): void;
}

/** Sends what a source offers down a port, no faster than it is taken. */
export class Sender {
  #readAhead: number;
  #untaken = 0;
  #skipped?: number;
  #closed = false;
  #complete = true;
  #wake?: () => void;

  constructor(
    private readonly port: MessagePort,
    private readonly hold?: Hold,
  ) {
    this.#readAhead = hold?.byteCount ?? READ_AHEAD_BYTES;
    port.on('message', (message: ReceiverMessage) => {
      this.#readAhead = READ_AHEAD_BYTES;
      if (message.type === 'taken') this.#untaken -= message.byteCount;
      else this.#skipped = message.index;
      this.#wake?.();
    });
    port.once('close', () => {
      this.#closed = true;
      this.#wake?.();
    });
  }

  /** Resolves when the receiver has finished, with whether everything could be read. */
  async send(open: () => Offer): Promise<boolean> {
    await this.#reportingFailure(async () => {
      const offer = open();
      if ('paths' in offer) this.#post({ type: 'paths', paths: offer.paths });
      else await this.#sendFiles(offer);
    });
    await this.#waitUntil(() => this.#closed);
    return this.#complete;
  }

  async #sendFiles({ descriptor, contents }: VirtualFiles): Promise<void> {
    this.#post({ type: 'descriptor', descriptor });
    for (const file of descriptor.files) {
      if (this.#closed) this.#complete = false;
      else await this.#reportingFailure(() => this.#sendChunks(file, contents(file)));
    }
  }

  async #sendChunks(file: VirtualFile, chunks: Iterable<Buffer>): Promise<void> {
    const unwanted = (): boolean => this.#closed || this.#skipped === file.index;
    for (const chunk of chunks) {
      const bytes = new Uint8Array(chunk);
      this.#untaken += bytes.length;
      this.#post({ type: 'chunk', bytes }, [bytes.buffer]);
      await setImmediate(); // Lets the receiver's messages in.
      await this.#waitUntil(() => unwanted() || this.#untaken < this.#readAhead);
      if (unwanted()) throw new Error('it was cancelled');
    }
    this.#post({ type: 'end' });
  }

  async #reportingFailure(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      log('reading a drop failed', error);
      this.#complete = false;
      this.#post({ type: 'failure', reason: messageOf(error) });
    }
  }

  async #waitUntil(ready: () => boolean): Promise<void> {
    while (!ready()) {
      this.hold?.release();
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
  }

  #post(message: SenderMessage, transfer?: ArrayBuffer[]): void {
    this.port.postMessage(message, transfer);
  }
}
