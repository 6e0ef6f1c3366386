import { parentPort } from 'node:worker_threads';
import { type PageRequest, readPage } from './read-page.ts';

// Some Electron releases carry on after an unhandled rejection.
process.on('unhandledRejection', (error) => {
  throw error;
});

parentPort?.on('message', async (request: PageRequest) => parentPort?.postMessage(await readPage(request)));
parentPort?.postMessage('ready');
