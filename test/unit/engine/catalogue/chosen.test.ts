import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { reachedAsRead, TREES } from '../../../../electron/engine/catalogue/chosen.ts';
import { emptyMask } from '../../../../electron/engine/catalogue/search/read-mask.ts';
import { Library } from '../../../../electron/engine/storage/library.ts';
import { writeEntry } from '../../../support/catalogue-entries.ts';
import { openEngine } from '../../../support/open-engine.ts';
import { openLibrary } from '../../../support/open-library.ts';

/** More items than one page holds, and messages whose attachments fall on the next page. */
const MESSAGES = 260;

function withMail() {
  const engine = openEngine();
  const library = Library.open(engine.workspace.library);
  library.write(({ writer }) => {
    const add = (name, index, entry) =>
      writeEntry(library, writer, {
        name,
        path: `Post/${index} ${name}`,
        bytes: Buffer.from(`${name}${index}`),
        ...entry,
      });
    const messages = Array.from({ length: MESSAGES }, (_, index) =>
      add('offer.eml', index, { message: { subject: 'Offer' } }),
    );
    for (const [index, { id }] of messages.entries()) add('offer.txt', index, { parentId: id });
  });
  library.close();
  return engine;
}

test('a file that is chosen itself and through its message is saved once, and not again the next time', async () => {
  const { run, workspace } = withMail();
  const request = { folder: workspace.path('out'), query: 'offer' };
  expect(await run('save', request)).toMatchObject({ saved: MESSAGES, duplicates: 0, failed: 0 });
  expect(readdirSync(request.folder)).toContain(`offer (${MESSAGES}).txt`);
  expect(await run('save', request)).toMatchObject({ saved: 0, duplicates: MESSAGES });
});

test('the trees of a long choice are looked up as they are read, and each item comes once and in order', () => {
  const { library } = openLibrary();
  const parents = [];
  library.write(({ writer }) => {
    const ids = [];
    for (let number = 1; number <= 2400; number += 1) {
      parents[number] = number % 3 === 0 ? 0 : Math.floor(number * 0.7);
      ids[number] = writeEntry(library, writer, { name: 'part', parentId: ids[parents[number]] ?? null }).id;
    }
  });
  const chosen = emptyMask(library.catalogue);
  for (let number = 2; number <= 2400; number += 2) chosen.add(number);
  const isReached = (number) => number > 0 && (chosen.has(number) || isReached(parents[number]));
  const expected = [...parents.keys()].filter(isReached);

  const reached = reachedAsRead(library.catalogue, chosen, TREES);
  const [first] = reached;
  expect([first, expected.every(reached.has)]).toEqual([2, false]);
  expect([[...reached], [...reached]]).toEqual([expected, expected]);
});

test('a rule, a renamed folder, an export and a removal each reach every item of a long choice', async () => {
  const { run, items, workspace } = withMail();
  await run('add-rule', {
    name: 'Seen',
    query: 'offer',
    to: null,
    namePattern: null,
    tags: ['Seen'],
    copyTo: null,
    attachments: null,
  });
  expect(await run('preview-rule', 'Seen')).toMatchObject({ total: 2 * MESSAGES, matches: { length: 50 } });
  expect(await run('apply-rules', { dryRun: false })).toMatchObject({ tag: 2 * MESSAGES });

  await run('rename-folder', { path: 'Post', name: 'Mail' });
  expect((await items()).filter(({ path, tags }) => path.startsWith('Mail/') && tags.includes('Seen'))).toHaveLength(
    2 * MESSAGES,
  );

  const archive = { destination: workspace.path('all.zip'), format: 'zip', query: 'offer' };
  expect(await run('export', archive)).toMatchObject({ items: 2 * MESSAGES });
  expect([...(await run('whole-history'))].filter(({ action }) => action === 'exported')).toHaveLength(MESSAGES);

  expect(await run('remove-matching', { query: 'offer' })).toBe(2 * MESSAGES);
  expect(await items()).toEqual([]);
});
