import { parentPort } from 'node:worker_threads';
import type { ToEngine } from '../contract/operations.ts';
import { serve } from './serve.ts';

// Some Electron releases carry on after an unhandled rejection.
process.on('unhandledRejection', (error) => {
  throw error;
});

const receive = serve((message) => parentPort?.postMessage(message));
parentPort?.on('message', async (message: ToEngine) => {
  await receive(message);
  if (message.type === 'close') process.exit();
});
