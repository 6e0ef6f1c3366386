import { parentPort, workerData } from 'node:worker_threads';
import { readText } from './read-text.ts';
import type { TextFile } from './text-sink.ts';

parentPort?.on('message', (file: TextFile) => {
  readText(file, workerData).then((result) => parentPort?.postMessage(result));
});
parentPort?.postMessage('ready');
