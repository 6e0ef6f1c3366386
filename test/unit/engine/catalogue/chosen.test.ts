import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Library } from '../../../../electron/engine/storage/library.ts';
import { writeEntry } from '../../../support/catalogue-entries.ts';
import { openEngine } from '../../../support/open-engine.ts';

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
