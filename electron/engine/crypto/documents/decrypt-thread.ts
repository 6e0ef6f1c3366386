import type { Content } from '../../bytes/content.ts';
import { WatchedThread } from '../../watched-thread.ts';
import type { DecryptJob, DecryptReply } from './decrypt.worker.ts';
import { DAMAGED } from './outcome.ts';

const MIB = 1024 * 1024;
/** A plain copy is made in memory. */
const LARGEST_PROTECTED_BYTES = 512 * MIB;
const TIME = { milliseconds: 60_000, perMib: 1000 };
const MEMORY = { bytes: 512 * MIB, perByte: 6 };
/** Long enough to serve a run of files with one thread, and short enough not to hold up a command's end. */
const IDLE_MS = 300;

const thread = new WatchedThread<DecryptJob, DecryptReply>('decrypt.worker.cjs');
let previous: Promise<unknown> = Promise.resolve();
let idle: NodeJS.Timeout | undefined;

type Reply = Exclude<DecryptReply, { outcome: 'disk-fault' }>;

/** Runs jobs in turn on a thread of their own, under limits. Rejects only if cancelled, or if the disk fails. */
export function runDecryption(content: Content, job: Omit<DecryptJob, 'file'>, signal?: AbortSignal): Promise<Reply> {
  const reply = previous.then(() => {
    clearTimeout(idle);
    return run(content, job, signal).finally(() => {
      idle = setTimeout(() => thread.stop(), IDLE_MS);
    });
  });
  previous = reply.catch(() => {});
  return reply;
}

async function run(content: Content, job: Omit<DecryptJob, 'file'>, signal?: AbortSignal): Promise<Reply> {
  const { size } = content;
  const limitPassed = (limit: string): Reply => ({ outcome: 'refused', cause: `it passed the limit of ${limit}` });
  const readsLittle = job.kind === 'pdf' && job.passwords.length === 0 && content.path !== undefined;
  if (size > LARGEST_PROTECTED_BYTES && !readsLittle) return limitPassed(`${LARGEST_PROTECTED_BYTES / MIB} MiB`);

  // Without the copy, the whole of a larger buffer that the bytes lie in would be sent.
  const file = content.path ?? new Uint8Array(await content.read(0, size));
  const milliseconds = TIME.milliseconds + Math.floor(size / MIB) * TIME.perMib;
  const memoryBytes = MEMORY.bytes + size * MEMORY.perByte;
  const end = await thread.run({ ...job, file }, { milliseconds, memoryBytes }, signal);
  signal?.throwIfAborted();
  if ('stoppedBy' in end) {
    if (end.stoppedBy === 'time') return limitPassed(`${milliseconds / 1000} seconds`);
    return end.stoppedBy === 'memory' ? limitPassed(`${Math.round(memoryBytes / MIB)} MiB of memory`) : DAMAGED;
  }
  const { reply } = end;
  if (reply.outcome !== 'disk-fault') return reply;
  throw Object.assign(new Error(reply.message), { code: reply.code, syscall: 'read' });
}
