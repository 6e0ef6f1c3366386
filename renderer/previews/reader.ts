import { useEffect, useState } from 'react';
import { itemUrl, readerUrl } from '../../electron/contract/addresses.ts';
import type { Item } from '../../electron/contract/item.ts';
import {
  type ArgumentOf,
  type CallName,
  type Problem,
  problemOf,
  type ReaderReply,
  type ResultOf,
  Unreadable,
} from '../readers/calls.ts';

const TIME_LIMIT_MS = 15_000;

/** A hidden frame, in a process of its own, that parses one stranger's file. Closing it ends the process. */
export class Reader {
  readonly #frame = document.createElement('iframe');
  readonly #origin: string;
  #lastCall: Promise<unknown>;

  constructor(signal: AbortSignal) {
    signal.throwIfAborted();
    // A new origin each time, or the next file would wait for a process that still hangs.
    const url = readerUrl(crypto.randomUUID());
    this.#origin = new URL(url).origin;
    Object.assign(this.#frame, { className: 'reader-frame', inert: true, sandbox: 'allow-scripts allow-same-origin' });
    this.#frame.src = url;
    this.#lastCall = new Promise((resolve) => this.#frame.addEventListener('load', resolve));
    document.body.append(this.#frame);
    signal.addEventListener('abort', () => this.close());
  }

  /** One at a time, so that each has the whole time limit, and one that is no longer wanted is never begun. */
  call<N extends CallName>(name: N, argument: ArgumentOf<N>, signal?: AbortSignal): Promise<ResultOf<N>> {
    const result = this.#lastCall.then(async () => {
      signal?.throwIfAborted();
      const reply = await this.#send({ name, argument });
      if ('problem' in reply) throw new Unreadable(reply.problem);
      return reply.result as ResultOf<N>;
    });
    this.#lastCall = result.catch(() => {});
    return result;
  }

  close(): void {
    this.#frame.remove();
  }

  async #send(message: unknown): Promise<ReaderReply> {
    const { port1, port2 } = new MessageChannel();
    const { contentWindow } = this.#frame;
    if (!contentWindow) return { problem: 'slow' };
    contentWindow.postMessage(message, this.#origin, [port2]);
    try {
      return await withinTimeLimit(new Promise((resolve) => (port1.onmessage = ({ data }) => resolve(data))));
    } catch (error) {
      this.close();
      throw error;
    } finally {
      port1.close();
    }
  }
}

export async function readOnce<N extends CallName>(
  name: N,
  argument: ArgumentOf<N>,
  signal: AbortSignal,
): Promise<ResultOf<N>> {
  const reader = new Reader(signal);
  return reader.call(name, argument).finally(() => reader.close());
}

export function withinTimeLimit<T>(work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Unreadable('slow')), TIME_LIMIT_MS);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** An Office file unfolds whole in memory, while pages are drawn one at a time. */
const MOST_BYTES = { office: 50e6, pages: 250e6 };

export async function bytesOf(item: Item, kind: keyof typeof MOST_BYTES, signal: AbortSignal): Promise<ArrayBuffer> {
  if (item.size > MOST_BYTES[kind]) throw new Unreadable('large');
  const response = await fetch(itemUrl(item.id), { signal });
  // The file may have been replaced outside Intray.
  const file = await response.blob();
  if (file.size > MOST_BYTES[kind]) throw new Unreadable('large');
  return file.arrayBuffer();
}

/** Opens an item once. The signal ends all that `open` started when the preview goes away. */
export function useOpened<T>(
  item: Item,
  open: (item: Item, signal: AbortSignal) => Promise<T>,
): { opened?: T; problem?: Problem } {
  const [state, setState] = useState<{ opened?: T; problem?: Problem }>({});
  // biome-ignore lint/correctness/useExhaustiveDependencies: the item is a new object whenever the library changes.
  useEffect(() => {
    const controller = new AbortController();
    open(item, controller.signal)
      .then(
        (opened) => ({ opened }),
        (error) => ({ problem: problemOf(error) }),
      )
      .then((outcome) => controller.signal.aborted || setState(outcome));
    return () => controller.abort();
  }, [item.id]);
  return state;
}
