import fc from 'fast-check';
import { expect, test } from 'vitest';
import { moveItems } from '../../../../electron/engine/storage/edits/move.ts';
import { renameItem } from '../../../../electron/engine/storage/edits/rename.ts';
import { buildMsg } from '../../../support/msg-fixture.ts';
import { openLibrary } from '../../../support/open-library.ts';
import { sha256 } from '../../../support/workspace.ts';

const edit = fc.record({
  pick: fc.noBias(fc.nat()),
  to: fc.option(fc.constantFrom('A', 'B', 'A/B', 'd'.repeat(110)), { freq: 2 }),
  name: fc.constantFrom('x', 'X', 'y', 'n'.repeat(100)),
});

test('any moves and renames within one write leave each file where the catalogue says', async () => {
  const { library, store, workspace } = openLibrary();
  const file = (name) => ({ name: `${name}.txt`, bytes: name });
  const inner = { name: 'Inner', message: { subject: 'Inner', attachments: [file('deep')] } };
  const items = [
    ...(await store('offer.msg', buildMsg({ subject: 'Offer', attachments: [file('part'), inner] }))),
    ...(await store('a.txt', 'a')),
    ...(await store('b.txt', 'b')),
  ];

  for (const edits of fc.sample(fc.array(edit, { minLength: 2, maxLength: 8 }), 150)) {
    library.write((write) => {
      for (const { pick, to, name } of edits) {
        const { id, parentId } = items[pick % items.length];
        if (to && parentId === null) moveItems(library, write, [id], to);
        else renameItem(library, write, id, name);
      }
    });
    const now = items.map(({ id }) => library.items.get(id));
    expect(workspace.visibleFiles(), JSON.stringify(edits)).toEqual(now.map(({ path }) => path).sort());
    expect(now.map((item) => sha256(workspace.read(item)))).toEqual(items.map((item) => item.sha256));
  }
}, 120_000);
