import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { billMail } from '../support/supplier-mail.ts';
import { measureIntray, printTable, withScratchFolder } from './support.ts';

const NAME = ['--name', '{date} {sender} {name}'];

/** Times saving, rules and removing by search on suppliers' mail, in Electron's runtime. Option: --messages N. */
export default async function rules(args: string[]) {
  const { values } = parseArgs({ args, options: { messages: { type: 'string', default: '10000' } }, strict: false });
  const messages = Number(values.messages);

  await withScratchFolder(async (cwd) => {
    mkdirSync(join(cwd, 'in'));
    for (let number = 0; number < messages; number += 1)
      writeFileSync(join(cwd, 'in', `${number}.eml`), billMail(number));
    const rows = [];
    const run = (library: string, ...command: string[]) =>
      measureIntray('electron', [...command, '--json', '--library', library], { cwd });
    async function time(job: string, library: string, ...command: string[]) {
      const { seconds, megabytes } = await run(library, ...command);
      rows.push({ Job: job, Messages: messages, Seconds: seconds.toFixed(1), 'Peak MB': Math.round(megabytes) });
    }

    await time('add, with no rule', 'plain', 'add', 'in');
    await time('save a file from each', 'plain', 'save', 'saved', '--query', 'invoice', ...NAME);
    await time('save them again', 'plain', 'save', 'saved', '--query', 'invoice', ...NAME);
    const rule = ['rule', 'add', 'Bills', '--query', 'invoice', '--to', 'Bills/{year}', '--tag', 'Due', ...NAME];
    await run('plain', ...rule);
    await time('apply a rule that tags, renames and moves', 'plain', 'rule', 'apply');
    await time('remove --query', 'plain', 'remove', '--query', 'order');
    await run('ruled', ...rule, '--copy-to', 'copied');
    await time('add, with a rule that tags, moves and copies', 'ruled', 'add', 'in');
    printTable(rows);
  });
}
