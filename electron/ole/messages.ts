import type { Descriptor } from './descriptor.ts';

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
