import { on } from 'node:events';
import type { MessagePort } from 'node:worker_threads';
import { IntrayError } from '../contract/failure.ts';
import type { VirtualFile } from './descriptor.ts';
import type { ReceiverMessage, SenderMessage } from './sender.ts';

export type TransferEntry =
  | { kind: 'file'; name: string; size?: number; chunks: AsyncIterable<Uint8Array> }
  | { kind: 'paths'; paths: string[] }
  | { kind: 'failure'; name: string; message: string };

/** What was dropped or pasted. An entry, and a path too, is valid only until the next is asked for. */
export type Transfer = AsyncIterable<TransferEntry>;

export interface ReceiveOptions {
  /** Names the whole transfer where no file can be named. */
  label: string;
  /** How long the source may stay silent before it is given up. */
  silenceMilliseconds: number;
}

export async function* receive(port: MessagePort, { label, silenceMilliseconds }: ReceiveOptions): Transfer {
  const inbox = new Inbox(port, silenceMilliseconds);
  try {
    const first = await inbox.next();
    if (first.type === 'paths' && first.paths.length > 0) yield { kind: 'paths', paths: first.paths };
    if (first.type === 'failure') yield failure(label, first.reason);
    if (first.type !== 'descriptor') return;
    const { files, missing } = first.descriptor;
    for (const file of files) yield* receiveFile(inbox, file);
    if (missing > 0) yield failure(label, `the source announced ${missing} more than it listed`);
  } finally {
    port.close();
  }
}

async function* receiveFile(inbox: Inbox, { index, name, size }: VirtualFile): Transfer {
  let latest = inbox.next();
  // Each message is awaited before the next, even if whoever took the chunks gives up in the middle of a read.
  function advance(): void {
    latest = latest.then((message) => {
      if (message.type !== 'chunk') return message;
      inbox.reply({ type: 'taken', byteCount: message.bytes.length });
      return inbox.next();
    });
  }

  async function* chunks(): AsyncIterable<Uint8Array> {
    for (; ; advance()) {
      const message = await latest;
      if (message.type === 'failure') throw new IntrayError('unreadable', failure(name, message.reason).message);
      if (message.type !== 'chunk') return;
      yield message.bytes;
    }
  }

  // Before its first chunk, so that the window shows the file while a slow source prepares it.
  yield { kind: 'file', name, size, chunks: chunks() };
  if ((await latest).type === 'chunk') inbox.reply({ type: 'skip', index });
  while ((await latest).type === 'chunk') advance();
}

function failure(name: string, reason: string): TransferEntry & { kind: 'failure' } {
  const message = `${name} could not be read: ${reason}. Try again, or save it to a folder and add it from there.`;
  return { kind: 'failure', name, message };
}

/** Once the sender is gone or has been given up, every further message is that failure. */
class Inbox {
  readonly #messages: AsyncIterator<SenderMessage[]>;
  #lost?: SenderMessage;

  constructor(
    private readonly port: MessagePort,
    private readonly silenceMilliseconds: number,
  ) {
    this.#messages = on(port, 'message', { close: ['close'] });
  }

  async next(): Promise<SenderMessage> {
    if (this.#lost) return this.#lost;
    const timer = setTimeout(() => this.#lose('the program it came from stopped answering'), this.silenceMilliseconds);
    const { value } = await this.#messages.next().finally(() => clearTimeout(timer));
    return this.#lost ?? value?.[0] ?? this.#lose('reading stopped unexpectedly');
  }

  reply(message: ReceiverMessage): void {
    this.port.postMessage(message);
  }

  #lose(reason: string): SenderMessage {
    this.#lost = { type: 'failure', reason };
    this.port.close();
    return this.#lost;
  }
}
