import { mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildEml } from '../support/eml-fixture.ts';
import { bundled, measureIntray, measureScript, printTable, withScratchFolder } from './support.ts';

/** Moves, tags and renames messages with two attachments each, in Electron's runtime. Option: --messages N. */
export default async function filing(args: string[]) {
  const { values } = parseArgs({ args, options: { messages: { type: 'string', default: '10000' } }, strict: false });
  const count = Number(values.messages);

  await withScratchFolder(async (folder) => {
    const [inputs, library] = [join(folder, 'in'), join(folder, 'library')];
    mkdirSync(inputs);
    for (let index = 0; index < count; index++) {
      const attachments = ['invoice.txt', 'terms.txt'].map((name) => ({ name, bytes: `${name} ${index}` }));
      const from = `sales@supplier${index % 300}.example.com`;
      writeFileSync(join(inputs, `${index}.eml`), buildEml({ subject: `Invoice ${index}`, from, attachments }));
    }
    await measureIntray('electron', ['add', inputs, '--no-text', '--library', library]);

    const { stdout, megabytes } = await measureScript('electron', [await bundled('filing-runs'), library]);
    const timings = { ...JSON.parse(stdout), 'bare renames of the same folders, not flushed': bareMove(library) };
    console.log(`${count} messages in one month, ${3 * count} items; peak memory ${Math.round(megabytes)} MB.\n`);
    printTable(Object.entries(timings).map(([Step, time]) => ({ Step, Milliseconds: Math.round(time as number) })));
  });
}

function bareMove(library: string): number {
  const [from, to] = [join(library, '2026', '03'), join(library, 'Bare')];
  const started = performance.now();
  mkdirSync(to);
  for (const name of readdirSync(from)) renameSync(join(from, name), join(to, name));
  return performance.now() - started;
}
