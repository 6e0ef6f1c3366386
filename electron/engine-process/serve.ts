import type { Reply } from '../contract/failure.ts';
import { unwrap } from '../contract/failure.ts';
import type { FromEngine, OperationReport, ToEngine } from '../contract/operations.ts';
import type { Chunks } from '../engine/bytes/content.ts';
import { Engine } from '../engine/operations/engine.ts';
import { replyOf } from '../engine/system-errors.ts';

/** Runs main's calls on an engine of this thread. Gives the function that takes its messages. */
export function serve(post: (message: FromEngine) => void): (message: ToEngine) => Promise<void> {
  const engine = new Engine();
  const running = new Map<number, { controller: AbortController; finished: Promise<void> }>();
  const pulls = new Map<number, (reply: Reply<Uint8Array | null>) => void>();

  async function* pullChunks(id: number, signal: AbortSignal): Chunks {
    for (;;) {
      signal.throwIfAborted();
      post({ type: 'pull', id });
      const bytes = unwrap(await new Promise<Reply<Uint8Array | null>>((resolve) => pulls.set(id, resolve)));
      if (!bytes) return;
      yield Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    }
  }

  function begin({ id, name, argument }: Extract<ToEngine, { type: 'call' }>): void {
    const controller = new AbortController();
    const { signal } = controller;
    const onReport = (report: OperationReport): void => post({ type: 'report', id, report });
    const run = (): unknown => engine.run(name, argument as never, { signal, onReport, input: pullChunks(id, signal) });
    const finished = replyOf('do that', run).then((reply) => {
      running.delete(id);
      pulls.delete(id);
      post({ type: 'reply', id, reply });
    });
    running.set(id, { controller, finished });
  }

  function abort(id: number): void {
    running.get(id)?.controller.abort();
    pulls.get(id)?.({ ok: false, failure: { code: 'cancelled', message: 'It was cancelled.' } });
  }

  return async (message) => {
    if (message.type === 'call') return begin(message);
    if (message.type === 'abort') return abort(message.id);
    if (message.type === 'chunk') return pulls.get(message.id)?.(message.reply);
    for (const id of running.keys()) abort(id);
    await Promise.all(Array.from(running.values(), ({ finished }) => finished));
    await engine.close();
  };
}
