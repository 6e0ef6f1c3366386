import { randomBytes } from 'node:crypto';
import { statSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buildEml, buildMbox } from '../support/eml-fixture.ts';
import { measureIntray, printTable, withScratchFolder } from './support.ts';

const ATTACHMENT_BYTES = 200e6;
const MAILBOX_BYTES = 2e9;
const MOST_MEGABYTES = 300;
/** Whole lines of base64, so that blocks can follow one another. */
const BLOCK_BYTES = 57 * 10_000;

/** Peak memory for an .eml with a 200 MB attachment, and for a 2 GB mbox that holds that message among many others. */
export default async function largeMail(): Promise<void> {
  const rows = [];
  for (const [name, pieces] of Object.entries({ 'large.eml': largeMessage, 'large.mbox': largeMailbox })) {
    await withScratchFolder(async (folder) => {
      const input = join(folder, name);
      await writeFile(input, pieces());
      for (const runtime of ['node', 'electron'] as const) {
        const library = ['--json', '--library', join(folder, 'library')];
        const { seconds, megabytes } = await measureIntray(runtime, ['add', input, '--no-text', ...library]);
        const listed = await measureIntray('node', ['list', '--all', ...library]);
        const items = listed.stdout
          .trim()
          .split('\n')
          .map((line) => JSON.parse(line));
        if (
          items.some(({ status }) => status !== 'ok') ||
          !items.some(({ size }) => size >= ATTACHMENT_BYTES && size < 1.01 * ATTACHMENT_BYTES)
        ) {
          throw new Error(`${name} was not fully unpacked.`);
        }
        rows.push({
          Input: `${name}, ${Math.round(statSync(input).size / 1e6)} MB`,
          Runtime: runtime,
          Items: items.length,
          Seconds: seconds.toFixed(1),
          'Peak MB': Math.round(megabytes),
        });
        await rm(join(folder, 'library'), { recursive: true, force: true });
      }
    });
  }
  printTable(rows);
  if (rows.some((row) => row['Peak MB'] >= MOST_MEGABYTES)) throw new Error(`Memory passed ${MOST_MEGABYTES} MB.`);
}

function* largeMessage(): Generator<string> {
  const placeholder = randomBytes(57);
  const message = buildEml({ subject: 'Survey data', attachments: [{ name: 'survey.bin', bytes: placeholder }] });
  const [before, after] = message.toString().split(placeholder.toString('base64'));
  const block = randomBytes(BLOCK_BYTES).toString('base64').replace(/.{76}/g, '$&\r\n');
  yield before;
  for (let size = 0; size < ATTACHMENT_BYTES; size += BLOCK_BYTES) yield block;
  yield after;
}

/** Nine messages in ten carry 10 kB, and the tenth 1 MB. */
function* largeMailbox(): Generator<string | Buffer> {
  const attachments = [randomBytes(10e3), randomBytes(1e6)];
  for (let index = 0, size = ATTACHMENT_BYTES * 1.37; size < MAILBOX_BYTES; index++) {
    const attachment = { name: 'scan.bin', bytes: attachments[index % 10 === 9 ? 1 : 0] };
    const entry = buildMbox([buildEml({ subject: `Invoice ${index}`, attachments: [attachment] })]);
    size += entry.length;
    yield entry;
  }
  yield 'From accounts@example.com Mon Mar  2 09:30:00 2026\n';
  yield* largeMessage();
}
