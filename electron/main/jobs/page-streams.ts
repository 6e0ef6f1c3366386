import { IntrayError } from '../../contract/failure.ts';
import type { Intake } from './intake.ts';

interface OpenStream {
  name: string;
  writer: WritableStreamDefaultWriter<Uint8Array>;
}

/** Files without a path, which the page reads and sends over chunk by chunk. */
export class PageStreams {
  readonly #intake: Intake;
  readonly #open = new Map<number, OpenStream>();
  #lastId = 0;

  constructor(intake: Intake) {
    this.#intake = intake;
  }

  open(name: string, size: number): number {
    const id = ++this.#lastId;
    const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
    this.#open.set(id, { name, writer: writable.getWriter() });
    // The DOM's types do not know that Node can iterate a stream.
    const chunks = readable as unknown as AsyncIterable<Uint8Array>;
    void this.#intake.addStream({ name, size, chunks }).then(() => this.#open.delete(id));
    return id;
  }

  /** Resolves when the engine takes the chunk, or with false when it wants no more. */
  async write(id: number, bytes: Uint8Array): Promise<boolean> {
    const writing = this.#open.get(id)?.writer.write(bytes);
    return (await writing?.then(() => true).catch(() => false)) ?? false;
  }

  close(id: number, complete: boolean): void {
    const stream = this.#open.get(id);
    if (!stream) return;
    const message = `${stream.name} could not be read to its end. Save it to a folder first, and add it from there.`;
    const closing = complete ? stream.writer.close() : stream.writer.abort(new IntrayError('unreadable', message));
    // It rejects when the job is already over.
    closing.catch(() => {});
  }

  /** A page that is gone will never finish what it began. */
  abandonAll(): void {
    for (const id of this.#open.keys()) this.close(id, false);
  }
}
