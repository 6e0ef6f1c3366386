import { openSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { ReadStream } from 'node:tty';
import { IntrayError } from '../contract/failure.ts';

/** Reads one line from the terminal without showing it. */
export function promptForPassword(): Promise<string> {
  const input = process.stdin.isTTY ? process.stdin : windowsConsole();
  if (!input) {
    const message =
      '--ask-password needs a terminal. Without one, save the password in a file and give --password-file.';
    throw new IntrayError('usage', message);
  }
  // readline does the editing; its echo goes nowhere.
  const output = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({ input, output, terminal: true, historySize: 0 });
  process.stderr.write('Password: ');
  return new Promise((resolve, reject) => {
    reader.once('line', (line) => {
      resolve(line);
      reader.close();
    });
    reader.once('close', () => {
      if (input !== process.stdin) input.destroy();
      process.stderr.write('\n');
      reject(new IntrayError('cancelled', 'Cancelled: no password was given.'));
    });
  });
}

/** The installed command is a windowed program, to which Windows does not hand the console as standard input. */
function windowsConsole(): ReadStream | undefined {
  if (process.platform !== 'win32') return undefined;
  try {
    // Turning the echo off takes the right to write.
    return new ReadStream(openSync('\\\\.\\CONIN$', 'r+'));
  } catch {
    return undefined; // There is no console, as in a scheduled task.
  }
}
