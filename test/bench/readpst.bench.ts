import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { requirePackages } from '../../electron/tooling/debian.ts';
import { filesUnder } from '../support/files.ts';
import { Inventor } from '../support/large-library.ts';
import { buildPst } from '../support/pst-fixture.ts';
import { afterSync, compare, measure, roundsIn, withScratchFolder } from './support.ts';
import { measureAdd } from './varied-mail.ts';

const [FOLDERS, MESSAGES_A_FOLDER] = [50, 200];
const MESSAGES = FOLDERS * MESSAGES_A_FOLDER;
const FILES = 1.5 * MESSAGES;

function buildMailbox() {
  const invent = new Inventor();
  const person = () => `${invent.person().name} <${invent.person().address}>`;
  const message = (_, index) => ({
    subject: invent.words(5),
    from: person(),
    to: person(),
    date: new Date(Date.UTC(2026, 0, 1, index)).toISOString(),
    text: invent.text(100),
    attachments: index % 2 ? [] : [{ name: `${invent.words(2)}.txt`, bytes: invent.text(1000) }],
  });
  const folder = (_, index) => ({
    name: `Folder ${index}`,
    messages: Array.from({ length: MESSAGES_A_FOLDER }, message),
  });
  return buildPst({ folders: Array.from({ length: FOLDERS }, folder) });
}

/** Fails unless the contender wrote a file for each message and attachment. */
function whole(run) {
  return afterSync(async (folder) => {
    const measurement = await run(folder);
    const files = filesUnder(folder).length;
    if (files < FILES) throw new Error(`Only ${files} of ${FILES} files were written.`);
    return measurement;
  });
}

/** Storing a generated PST, beside readpst, which neither hashes nor indexes. Option: --rounds N. */
export default async function readpst(args: string[]) {
  await requirePackages(['pst-utils']);
  await withScratchFolder(async (inputs) => {
    const [pst, bytes] = [join(inputs, 'Archive.pst'), buildMailbox()];
    writeFileSync(pst, bytes);
    console.log(`${MESSAGES} messages, half with an attachment, in ${Math.round(bytes.length / 1e6)} MB; in Node\n`);
    // With its parallel jobs readpst loses files, and is slower on two cores.
    const extract = 'readpst -j 0 -q -S -o "$0" "$1" && sync --file-system "$0"';
    const [peer, intray] = await compare(
      {
        'readpst -j 0 -S, and one sync': whole((folder) => measure('sh', ['-c', extract, folder, pst])),
        'intray add --no-text': whole((folder) => measureAdd('node', pst, folder, 1)),
        'intray add': whole((folder) => measureAdd('node', pst, folder, 1, [])),
      },
      roundsIn(args),
    );
    console.log(`Ratio: ${(intray.seconds / peer.seconds).toFixed(2)}\n`);
  });
}
