import { serveCalls } from './serve-calls.ts';

// Some Electron releases carry on after an unhandled rejection. A fresh process is safer, and main supplies one.
function die(error: unknown): never {
  console.error(error);
  process.exit(1);
}
process.on('uncaughtException', die);
process.on('unhandledRejection', die);

serveCalls(process.parentPort);
