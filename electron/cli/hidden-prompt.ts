import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { IntrayError } from '../contract/failure.ts';

export function canPrompt(): boolean {
  return process.stdin.isTTY === true;
}

/** Reads one line from the terminal without showing it. */
export function promptHidden(question: string): Promise<string> {
  // readline does the editing; its echo goes nowhere.
  const output = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({ input: process.stdin, output, terminal: true, historySize: 0 });
  process.stderr.write(question);
  return new Promise((resolve, reject) => {
    reader.once('line', (line) => {
      resolve(line);
      reader.close();
    });
    reader.once('close', () => {
      process.stderr.write('\n');
      reject(new IntrayError('cancelled', 'Cancelled: no password was given.'));
    });
  });
}
