import { execFileSync } from 'node:child_process';
import { existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { CATALOGUE_FILE } from '../../electron/engine/layout.ts';
import { withLargeLibrary } from './large-library.ts';
import { type Measurement, measureIntray, printTable, withScratchFolder } from './support.ts';

const TARGET_MB = 350;

/** A command, or a function that prepares something and may give one. */
type Step = string[] | (() => unknown);

/** In this order, since the last ones change the library. Each is the steps that lead up to a command, and that. */
function commandsIn(library: string, scratch: string): Record<string, Step[]> {
  const archive = join(scratch, 'all.zip');
  const clients = () => (existsSync(join(library, 'Clients')) ? ['Clients', 'Customers'] : ['Customers', 'Clients']);
  const outside = (from: string, to: string) => renameSync(join(library, from), join(library, to));
  let recycled: string;
  return {
    list: [['list', '--all', '--json']],
    search: [
      ['search', 'save', 'Common', 'the'],
      ['search', 'run', 'Common'],
    ],
    history: [['history']],
    verify: [['verify']],
    rescan: [['rescan']],
    copied: [() => void execFileSync('sh', ['-c', 'find "$0"/[!.]* -type f -exec touch {} +', library]), ['rescan']],
    moved: [() => outside(clients()[0], clients()[1]), ['rescan']],
    // A rescan takes nothing from a recycle bin.
    missing: [
      () => {
        [recycled] = clients();
        outside(recycled, '#recycle');
      },
      ['rescan'],
      () => outside('#recycle', recycled),
    ],
    export: [['export', archive, '--format', 'zip', '--query', 'the']],
    check: [['verify', archive]],
    import: [['import', archive, '--no-text', '--library', join(scratch, 'imported')]],
    save: [['save', join(scratch, 'saved')]],
    rule: [
      ['rule', 'add', 'Seen', '--query', 'invoice', '--tag', 'Seen'],
      ['rule', 'apply', 'Seen'],
    ],
    rename: [() => ['folder', 'rename', ...clients()]],
    rebuild: [() => rmSync(join(library, CATALOGUE_FILE), { force: true }), ['rebuild']],
    reprocess: [['reprocess']],
    remove: [['remove', '--query', 'before:2020']],
    'remove-folder': [() => ['folder', 'remove', clients()[0]]],
    erase: [['empty-trash']],
  };
}

/** The peak memory of the commands that go through a whole library, in Electron's runtime. Option: --only NAME,NAME. */
export default function memory(args: string[]) {
  const only = parseArgs({ args, options: { only: { type: 'string' } }, strict: false }).values.only;
  return withLargeLibrary(args, (library) =>
    withScratchFolder(async (scratch) => {
      const options = { env: { INTRAY_LIBRARY: library }, limitSeconds: 7200, isSilent: true };
      const rows = [];
      for (const [name, steps] of Object.entries(commandsIn(library, scratch))) {
        if (only && !String(only).split(',').includes(name)) continue;
        let last: Measurement;
        for (const step of steps) {
          const command = typeof step === 'function' ? step() : step;
          // The generated messages' files hold no mail, so reading them again fails for each.
          if (Array.isArray(command))
            last = await measureIntray('electron', command, { ...options, mayFail: name === 'reprocess' });
        }
        const { seconds, megabytes } = last;
        rows.push({ Command: name, Seconds: seconds.toFixed(0), [`Peak MB, of ${TARGET_MB}`]: Math.round(megabytes) });
        console.error(Object.values(rows.at(-1)).join(' '));
      }
      printTable(rows);
    }),
  );
}
