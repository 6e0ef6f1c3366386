import type { ParentPort } from 'electron';
import { type Reply, unwrap } from '../contract/ipc.ts';
import type { CallName, FromEngine, LibraryChoice, ToEngine } from '../main/engine-protocol.ts';
import { replyOf } from '../main/reply.ts';
import type { CallContext } from './call-context.ts';
import { OpenLibrary, rebuild } from './open-library.ts';

interface RunningCall {
  controller: AbortController;
  finished: Promise<void>;
}

/** Answers main's calls. A process opens one library, and ends when that is closed. */
export function serveCalls(port: ParentPort): void {
  const running = new Map<number, RunningCall>();
  const pulls = new Map<number, (reply: Reply<Uint8Array | null>) => void>();
  const post = (message: FromEngine): void => port.postMessage(message);
  let library: OpenLibrary | undefined;

  async function* pullChunks(id: number, signal: AbortSignal): CallContext['input'] {
    for (;;) {
      signal.throwIfAborted();
      post({ type: 'pull', id });
      const bytes = unwrap(await new Promise<Reply<Uint8Array | null>>((resolve) => pulls.set(id, resolve)));
      if (!bytes) return;
      yield Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    }
  }

  function abort(id: number): void {
    running.get(id)?.controller.abort();
    pulls.get(id)?.({ ok: false, failure: { code: 'cancelled', message: 'It was cancelled.' } });
  }

  async function close(): Promise<void> {
    const others = [...running];
    for (const [id] of others) abort(id);
    await Promise.all(others.map(([, call]) => call.finished));
    await library?.close();
  }

  function dispatch(name: CallName, argument: unknown, context: CallContext): unknown {
    if (name === 'close') return close();
    if (name === 'rebuild') return rebuild(argument as LibraryChoice, context);
    if (name !== 'open') return library?.calls[name](argument as never, context);
    library = new OpenLibrary(argument as LibraryChoice, (event) => post({ type: 'event', event }));
    return library.root;
  }

  function begin(id: number, name: CallName, argument: unknown): void {
    const controller = new AbortController();
    const context: CallContext = {
      signal: controller.signal,
      report: (report) => post({ type: 'report', id, report }),
      input: pullChunks(id, controller.signal),
    };
    const finished = replyOf('do that', () => dispatch(name, argument, context)).then((reply) => {
      running.delete(id);
      pulls.delete(id);
      post({ type: 'reply', id, reply });
    });
    running.set(id, { controller, finished });
  }

  port.on('message', ({ data: message }: { data: ToEngine }) => {
    if (message.type === 'call') begin(message.id, message.name, message.argument);
    else if (message.type === 'abort') abort(message.id);
    else pulls.get(message.id)?.(message.reply);
  });
}
