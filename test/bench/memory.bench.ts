import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { withLargeLibrary } from './large-library.ts';
import { measureIntray, printTable, withScratchFolder } from './support.ts';

const TARGET_MB = 350;

/** In this order, since the last ones change the library. Each is the steps that lead up to a command, and that. */
function commandsIn(scratch: string): Record<string, string[][]> {
  const archive = join(scratch, 'all.zip');
  return {
    list: [['list', '--all', '--json']],
    search: [
      ['search', 'save', 'Common', 'the'],
      ['search', 'run', 'Common'],
    ],
    history: [['history']],
    verify: [['verify']],
    rescan: [['rescan']],
    export: [['export', archive, '--format', 'zip', '--query', 'the']],
    check: [['verify', archive]],
    import: [['import', archive, '--no-text', '--library', join(scratch, 'imported')]],
    save: [['save', join(scratch, 'saved')]],
    rule: [
      ['rule', 'add', 'Seen', '--query', 'invoice', '--tag', 'Seen'],
      ['rule', 'apply', 'Seen'],
    ],
    rename: [['folder', 'rename', 'Clients', 'Customers']],
    remove: [['remove', '--query', 'before:2020']],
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
      for (const [name, steps] of Object.entries(commandsIn(scratch))) {
        if (only && !String(only).split(',').includes(name)) continue;
        for (const step of steps.slice(0, -1)) await measureIntray('electron', step, options);
        const { seconds, megabytes } = await measureIntray('electron', steps.at(-1), options);
        rows.push({ Command: name, Seconds: seconds.toFixed(0), [`Peak MB, of ${TARGET_MB}`]: Math.round(megabytes) });
        console.error(Object.values(rows.at(-1)).join(' '));
      }
      printTable(rows);
    }),
  );
}
