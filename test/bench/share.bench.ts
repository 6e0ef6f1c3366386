import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { requirePackages } from '../../electron/tooling/debian.ts';
import { faultEnvironment } from '../faults/injector.ts';
import { afterSync, compare, roundsIn, withScratchFolder } from './support.ts';
import { corpusIn, measureAdd, writeVariedMail } from './varied-mail.ts';

const MESSAGES = 1500;
const WAIT_MS = 5;

/** Storing mail from a drive on which each open and each read waits. Options: --corpus FOLDER, --rounds N. */
export default async function share(args: string[]) {
  const corpus = corpusIn(args);
  if (!corpus) return;
  await requirePackages(['gcc', 'libc6-dev']);
  const add = (inputs: string, waitMs: number) =>
    afterSync((library) => {
      const fault = { kind: 'slow', at: waitMs * 1000, folder: inputs };
      const env = faultEnvironment({ path: (name) => join(library, name) }, fault);
      return measureAdd('node', inputs, library, MESSAGES, ['--no-text'], env);
    });
  await withScratchFolder(async (own) => {
    const originals = writeVariedMail(corpus, 'msg', own, MESSAGES);
    console.log(`${MESSAGES} .msg files made from ${originals} real ones, in Node\n`);
    await withScratchFolder(async (other) => {
      cpSync(own, other, { recursive: true });
      await compare(
        {
          'from the library’s drive': add(own, 0),
          [`the same, waiting ${WAIT_MS} ms`]: add(own, WAIT_MS),
          'from another drive': add(other, 0),
          [`from there, waiting ${WAIT_MS} ms`]: add(other, WAIT_MS),
        },
        roundsIn(args),
      );
    }, '/dev/shm');
  });
}
