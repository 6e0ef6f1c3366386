import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import CFB from 'cfb';
import { noise } from '../support/blob-fixture.ts';
import { buildEml } from '../support/eml-fixture.ts';
import { measureIntray, withScratchFolder } from './support.ts';

/** The folder of real mail named by --corpus, or undefined with a note if it is not there. */
export function corpusIn(args: string[]) {
  const options = { corpus: { type: 'string', default: '../shared/corpus/files' } } as const;
  const { corpus } = parseArgs({ args, options, strict: false }).values;
  if (existsSync(corpus)) return corpus;
  console.log('Skipped: give a folder of real .msg and .eml files with --corpus.');
}

/** Fills `folder` with distinct messages: the corpus over and over, with a number in each subject. */
export function writeVariedMail(corpus: string, kind: 'msg' | 'eml', folder: string, count: number) {
  const variers = readdirSync(corpus, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith(`.${kind}`))
    .sort()
    .flatMap((path) => (kind === 'msg' ? msgVarier : emlVarier)(readFileSync(join(corpus, path))) ?? []);
  for (let index = 0; index < count; index++) {
    const tag = index.toString(36).padStart(3, '0');
    writeFileSync(join(folder, `${tag}.${kind}`), variers[index % variers.length](tag));
  }
  return variers.length;
}

/** From 10 kB to 5.5 MB, the smaller the commoner. The largest just fit among the files that are read whole. */
export function writePhotoMail(folder: string, count: number) {
  const largest = noise(5_500_000);
  for (let index = 0; index < count; index++) {
    const share = (((index * 37) % 100) / 100) ** 2;
    const attachments = [{ name: 'photo.bin', bytes: largest.subarray(0, 10_000 + share * largest.length) }];
    writeFileSync(join(folder, `${index}.eml`), buildEml({ subject: `Site visit ${index}`, attachments }));
  }
}

/** Times `add`, and insists that every input was stored. */
export async function measureAdd(
  runtime,
  inputs: string,
  library: string,
  count: number,
  flags = ['--no-text'],
  env = {},
) {
  const measurement = await measureIntray(runtime, ['add', inputs, ...flags, '--json', '--library', library], { env });
  const stored = measurement.stdout.split('"outcome":"stored"').length - 1;
  if (stored !== count) throw new Error(`Only ${stored} of ${count} inputs were stored.`);
  return measurement;
}

/** The peak memory of an `add` that reads text, as a column for each runtime. */
export async function peaksOfAdd(inputs: string, count: number, env) {
  const columns = {};
  for (const runtime of ['node', 'electron']) {
    const run = await withScratchFolder((library) => measureAdd(runtime, inputs, library, count, [], env));
    columns[`${runtime}, MB`] = Math.round(run.megabytes);
  }
  return columns;
}

function msgVarier(bytes: Buffer) {
  const file = CFB.read(bytes, { type: 'buffer' });
  const [wide, narrow] = ['1F', '1E'].map((type) => CFB.find(file, `/__substg1.0_003700${type}`));
  const subject = wide ?? narrow;
  if (!subject || subject.size < 6) return undefined;
  // The length stays, since the property stream records it too.
  subject.content = Buffer.from(subject.content);
  return (tag: string) => {
    subject.content.write(tag, wide ? 'utf16le' : 'latin1');
    return CFB.write(file, { type: 'buffer' });
  };
}

function emlVarier(bytes: Buffer) {
  const text = bytes.toString('latin1');
  const at = text.search(/^Subject:/im) + 'Subject:'.length;
  if (at < 'Subject:'.length || at > text.search(/\r?\n\r?\n/)) return undefined;
  return (tag: string) => Buffer.from(`${text.slice(0, at)} ${tag} ${text.slice(at)}`, 'latin1');
}
