// This thread answers queries. All else runs on another, which may wait for the write lock or the disk as long as it must.

import { Worker } from 'node:worker_threads';
import type { FromEngine, ToEngine } from '../contract/operations.ts';
import { adviseForWindow } from '../engine/advice.ts';
import { distPath } from '../engine/locations.ts';
import { log } from '../engine/log.ts';
import { serve } from './serve.ts';

/** A fresh process is safer than carrying on, and main supplies one. */
function die(error: unknown): never {
  log('the engine crashed', error);
  process.exit(1);
}
process.on('uncaughtException', die).on('unhandledRejection', die);

adviseForWindow();
const post = (message: FromEngine): void => process.parentPort.postMessage(message);
const writer = new Worker(distPath('writer.worker.cjs')).on('message', post).on('error', die).on('exit', process.exit);
const read = serve(post);

process.parentPort.on('message', async ({ data: message }: { data: ToEngine }) => {
  if (message.type === 'call' && message.isQuery) return read(message);
  if (message.type === 'close') await read(message);
  writer.postMessage(message);
});
