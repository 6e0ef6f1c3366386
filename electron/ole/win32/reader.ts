import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads';
import { distPath } from '../../engine/locations.ts';
import { logged } from '../../engine/log.ts';
import { receive, type Transfer } from '../receiver.ts';
import {
  CloseHandle,
  CoMarshalInterThreadInterfaceInStream,
  CoWaitForMultipleHandles,
  CreateEventW,
  GetCurrentProcess,
  type Pointer,
  TerminateProcess,
} from './api.ts';
import { acquire, interfaceId, interfaceOf, releasing, Unknown } from './com.ts';
import { DataObject, startOperation } from './data-object.ts';

export interface ReadLimits {
  /** How long `Drop` may block the window while a source that may not outlive it is read. */
  holdMilliseconds: number;
  /** How much of it may be read into memory meanwhile. */
  holdBytes: number;
  /** How long a source may stay silent. New Outlook downloads a message before it answers. */
  dropMilliseconds: number;
  pasteMilliseconds: number;
}

export interface ReaderJob {
  port: MessagePort;
  /** Without this, the reader reads the clipboard. */
  drop?: {
    /** A stream that carries the data object to the reader's apartment. */
    marshalled: Pointer;
    asynchronous: boolean;
    /** `Drop` is waiting for this event. */
    hold?: { event: Pointer; byteCount: number };
  };
}

/** IMultiQI, which every proxy has and answers for by itself. */
const PROXY_ID = interfaceId('00000020-0000-0000-c000-000000000046');

const running = new Set<Worker>();
/** Releasing a proxy's last reference calls its source, and would block the window while a reader keeps that busy. */
const keptUntilIdle: Pointer[] = [];

// Nothing interrupts a thread that waits in a call to a hung program, and Node would wait for that thread for ever.
process.once('exit', (status) => {
  if (running.size > 0) TerminateProcess(GetCurrentProcess(), status);
});

export function readClipboard({ pasteMilliseconds }: ReadLimits): Transfer {
  const { port } = startReader();
  return receive(port, { label: 'What you pasted', silenceMilliseconds: pasteMilliseconds });
}

/**
 * Call this inside `Drop`. Only an asynchronous source promises to keep its data after that returns, so for any other
 * this waits while the reader takes as much as time and memory allow.
 */
export function readDrop(dropped: Pointer, limits: ReadLimits): Transfer {
  Unknown.addRef(dropped);
  keptUntilIdle.push(dropped);
  const proxy = proxyBehind(dropped);
  if (proxy) keptUntilIdle.push(proxy);
  const data = proxy ?? dropped;
  const marshalled = acquire((result) => CoMarshalInterThreadInterfaceInStream(DataObject.id, data, result));
  const asynchronous = startOperation(data);
  const event = asynchronous ? null : CreateEventW(null, 1, 0, null);
  const hold = event ? { event, byteCount: limits.holdBytes } : undefined;
  const { port, worker } = startReader({ marshalled, asynchronous, hold });
  if (event) {
    worker.once('exit', () => CloseHandle(event));
    // Unlike a plain wait, this serves the reader's calls if COM routes them through this apartment.
    CoWaitForMultipleHandles(0, limits.holdMilliseconds, 1, [event], [0]);
  }
  return receive(port, { label: 'What you dropped', silenceMilliseconds: limits.dropMilliseconds });
}

/** A target may be given a local object that forwards to the source. Reading through that would use this thread. */
function proxyBehind(data: Pointer): Pointer | null {
  const proxy = interfaceOf(data, PROXY_ID);
  return proxy && releasing(proxy, () => interfaceOf(proxy, DataObject.id));
}

function startReader(drop?: ReaderJob['drop']): { port: MessagePort; worker: Worker } {
  const { port1, port2 } = new MessageChannel();
  const job: ReaderJob = { port: port2, drop };
  const worker = new Worker(distPath('ole-reader.worker.cjs'), { workerData: job, transferList: [port2] });
  running.add(worker);
  worker.once('exit', () => {
    running.delete(worker);
    if (running.size === 0) for (const data of keptUntilIdle.splice(0)) Unknown.release(data);
  });
  // Its port closes too, which is how the person hears of it.
  worker.once('error', logged('the drop’s thread crashed'));
  worker.unref();
  return { port: port1, worker };
}
