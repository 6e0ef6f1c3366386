import { mkdirSync, renameSync } from 'node:fs';
import { dirname, posix } from 'node:path';
import { expect } from 'vitest';
import { Rescanner } from '../../electron/engine/maintenance/rescan/rescan.ts';
import { addEntry } from './catalogue-entries.ts';
import { buildEml } from './eml-fixture.ts';
import { openLibrary } from './open-library.ts';
import { verified } from './verified.ts';

export const terms = { name: 'terms.txt', bytes: 'the same terms everywhere' };
export const mail = (subject) => buildEml({ subject, attachments: [terms] });

/** A library, with what staff do to it in Explorer, and a rescan that lists what it found. */
export function desk() {
  const opened = openLibrary();
  const { library, workspace } = opened;
  const at = (path) => library.absolute(path);
  return {
    ...opened,
    at,
    put: (path, bytes) => workspace.write(`library/${path}`, bytes),
    file: (path, text = path) => addEntry(library, { name: posix.basename(path), path, bytes: Buffer.from(text) }),
    now: ({ id }) => library.items.get(id),
    all: () => [...library.items.newestFirst({ allDepths: true })].reverse(),
    move(from, to) {
      mkdirSync(dirname(at(to)), { recursive: true });
      renameSync(at(from), at(to));
    },
    async rescan(options = {}) {
      const events = [];
      await new Rescanner(library).run({ settleMs: 0, onEvent: (event) => events.push(event), ...options });
      return events.map(({ outcome, path }) => `${outcome} ${path}`).sort();
    },
    expectWhole: async () => expect((await verified(library)).findings).toEqual([]),
  };
}
