import { parentPort, workerData } from 'node:worker_threads';
import { logged } from '../log.ts';
import { readText } from './read-text.ts';
import type { TextFile } from './text-sink.ts';

// PDF.js leaves promises unhandled when a file is damaged, and that must not end the thread.
process.on('unhandledRejection', logged('a text reader left a promise'));

parentPort?.on('message', (file: TextFile) => {
  readText(file, workerData).then((result) => parentPort?.postMessage(result));
});
parentPort?.postMessage('ready');
