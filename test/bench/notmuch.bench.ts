import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { requirePackages } from '../../electron/tooling/debian.ts';
import { afterSync, compare, measure, roundsIn, withScratchFolder } from './support.ts';
import { corpusIn, measureAdd, writeVariedMail } from './varied-mail.ts';

const MESSAGES = 5000;

/** Storing and indexing real .eml files, beside `notmuch new`, which only indexes. Options: --corpus FOLDER, --rounds N. */
export default async function notmuch(args: string[]) {
  const corpus = corpusIn(args);
  if (!corpus) return;
  await requirePackages(['notmuch']);
  await withScratchFolder(async (inputs) => {
    const originals = writeVariedMail(corpus, 'eml', inputs, MESSAGES);
    // notmuch takes messages with one id for copies.
    for (const name of readdirSync(inputs)) {
      const text = readFileSync(join(inputs, name), 'latin1').replace(/^(Message-ID:\s*<?)/im, `$1${name}.`);
      writeFileSync(join(inputs, name), text, 'latin1');
    }
    console.log(`${MESSAGES} .eml files made from ${originals} real ones, in Node\n`);
    const [peer, intray] = await compare(
      {
        'notmuch new': afterSync((folder) => {
          const settings = join(folder, 'settings');
          writeFileSync(settings, `[database]\npath=${folder}\nmail_root=${inputs}\n`);
          return measure('sh', ['-c', 'notmuch new --quiet 2>/dev/null'], { env: { NOTMUCH_CONFIG: settings } });
        }),
        'intray add --no-text': afterSync((folder) => measureAdd('node', inputs, folder, MESSAGES)),
        'intray add': afterSync((folder) => measureAdd('node', inputs, folder, MESSAGES, [])),
      },
      roundsIn(args),
    );
    console.log(`Ratio: ${(intray.seconds / peer.seconds).toFixed(2)}\n`);
  });
}
