import { parentPort, workerData } from 'node:worker_threads';
import { lengthOf } from '../catalogue/search/words.ts';
import { collectAfterText } from '../v8-tuning.ts';
import { readText } from './read-text.ts';
import type { TextFile } from './text-sink.ts';

parentPort?.on('message', async (file: TextFile) => {
  const result = await readText(file, workerData);
  parentPort?.postMessage(result);
  if ('words' in result) collectAfterText(lengthOf(result.words));
});
parentPort?.postMessage('ready');
