import assert from 'node:assert';
import { parentPort, workerData } from 'node:worker_threads';
import { bufferContent } from '../../electron/engine/bytes/content.ts';
import { isItemPath } from '../../electron/engine/catalogue/paths.ts';
import { arrange } from '../../electron/engine/filing/arrange.ts';
import type { Part } from '../../electron/engine/formats/format.ts';
import { Spooler } from '../../electron/engine/ingest/sources/spooled-bytes.ts';
import { describeItem } from '../../electron/engine/ingest/unpack/describe.ts';
import { readMessage } from '../../electron/engine/ingest/unpack/read-message.ts';
import { type Unpacked, unpackInput } from '../../electron/engine/ingest/unpack/unpack.ts';
import { type FuzzInput, inputAt } from './inputs.ts';
import { entries, log } from './recorded-log.ts';

/** What the runner gives this thread. It watches `current` to tell which input hangs or kills the thread. */
export interface Share {
  seed: number;
  end: number;
  current: Int32Array;
  folder: string;
  mostBufferBytes: number;
}

const { seed, end, current, folder, mostBufferBytes }: Share = workerData;
/** These report msgreader's errors, which are expected of it and never reach a warning. */
const FROM_LIBRARY = /^(interpreting an item|msgreader)/;

/** As when it is added, but nothing is written. */
async function unpack({ bytes, ...part }: Part): Promise<Unpacked> {
  const spooler = new Spooler(folder);
  const root = await unpackInput({ part, spooled: await spooler.spool(bytes) }, spooler, { depth: 0 });
  const { name, paths } = arrange(root, 7, new Date(root.message?.date ?? 0));
  for (const [node, path] of paths) {
    const { item } = describeItem(node as Unpacked, node === root ? null : 'parent', path);
    assert(isItemPath(`${name}/${path}`), `the path ${path} is unsafe`);
    assert(item.status === 'ok' || item.warnings.length > 0, `it is ${item.status} without a warning`);
    assert(!item.date || /^\d{4}-[\d:.T-]+Z$/.test(item.date), `its date is ${item.date}`);
  }
  return root;
}

function isWhole({ status, children }: Unpacked): boolean {
  return status === 'ok' && children.every(isWhole);
}

/** Gives whether all of it could be read. */
async function read({ name, bytes }: FuzzInput): Promise<boolean> {
  const root = await unpack({ name, bytes });
  const { format } = root;
  // Showing a message reads its body more fully than storing it does.
  if (name === 'a.msg')
    await readMessage(bufferContent(bytes), { name, mediaType: format.mediaType, status: 'partial' });
  if (format.kind !== 'mailbox') return isWhole(root);

  let whole = true;
  try {
    for await (const entry of (await format.loadReader())(bufferContent(bytes), new Set())) {
      const message = 'bytes' in entry && (await unpack({ name: '', mediaType: 'message/rfc822', bytes: entry.bytes }));
      whole &&= message && isWhole(message);
    }
    return whole;
  } catch (error) {
    log('reading a mailbox failed', error);
    return false;
  }
}

/** Readers refuse with a plain Error. Any other kind, or one with a code, comes from the runtime. */
function isProgrammingError(error): boolean {
  return error?.name !== 'Error' || 'code' in error || !/^(it|its|the|an?|one|part|Unpacking) /.test(error.message);
}

async function check(input: FuzzInput): Promise<{ whole?: boolean; problem?: string }> {
  const before = process.memoryUsage().arrayBuffers;
  try {
    const whole = await read(input);
    const fault = entries.find(({ event, error }) => !FROM_LIBRARY.test(event) && isProgrammingError(error));
    if (fault) throw fault.error;
    const taken = process.memoryUsage().arrayBuffers - before;
    return taken > mostBufferBytes ? { problem: `it took ${Math.round(taken / 2 ** 20)} MiB of buffers` } : { whole };
  } catch (error) {
    return { problem: String(error?.stack ?? error) };
  } finally {
    entries.length = 0;
  }
}

async function main(): Promise<void> {
  for (let index = current[0]; index < end; index = Atomics.add(current, 0, 1) + 1) {
    const input = inputAt(seed, index);
    parentPort.postMessage({ index, target: input.target, ...(await check(input)) });
  }
}

void main();
