import { expect } from 'vitest';
import { BLOCK_ITEMS, blocksToStore } from '../../../../../electron/engine/catalogue/search/stored-masks.ts';
import { wordsOfText } from '../../../../../electron/engine/catalogue/search/words.ts';
import { storeMissingMasks } from '../../../../../electron/engine/maintenance/store-masks.ts';
import { Engine } from '../../../../../electron/engine/operations/engine.ts';
import { eraseTrash } from '../../../../../electron/engine/storage/erasure.ts';
import { removeItems } from '../../../../../electron/engine/storage/trash.ts';
import { test } from '../../../../support/search-test.ts';

const WORDS = ['invoice', 'offer', 'Übersicht', '請求書', 'invoice offer'];
const SEARCHES = [
  ...['i', 'in', 'inv', 'invo', 'o', 'ub', '請', 'inv of', '-inv', 'inv OR 請', 'from:s', 'to:ac', 'type:pdf'].map(
    (text) => ({ text }),
  ),
  { view: 'all' },
  { view: 'messages', text: 'of' },
  { view: 'attachments' },
];

/** A message ends each of five blocks, and its attachment begins the next. Gives the attachments. */
function fillBlocks(library, add) {
  add({ name: 'first.txt', text: 'in the first place' });
  return WORDS.map((text, block) => {
    library.catalogue.database.exec(
      `UPDATE sqlite_sequence SET seq = ${(block + 1) * BLOCK_ITEMS - 2} WHERE name = 'items'`,
    );
    const [from, to] = [{ name: 'Sales', address: 'sales@example.com' }, [{ name: 'Accounts', address: '' }]];
    const { id } = add({ name: `${block}.eml`, message: { subject: text, from, to, text } });
    return add({ parentId: id, name: `${block}.pdf`, mediaType: 'application/pdf', text });
  });
}

const stored = ({ catalogue }) => catalogue.sql("SELECT block || ' ' || expression FROM stored_masks").pluck().all();

test('searches find the same with stored masks as without', async ({ library, add, search }) => {
  fillBlocks(library, add);
  const findAll = () => SEARCHES.map((each) => search(each).hits.map(({ item }) => item.name));
  const before = findAll();
  expect(before.filter((names) => names.length === 0)).toEqual([]);

  const engine = new Engine(library.root);
  const reports = [];
  await engine.run('read-text', undefined, { onReport: (report) => reports.push(report) });
  await engine.close();
  expect(reports.at(-1).progress).toMatchObject({ done: 4 * BLOCK_ITEMS, total: 5 * BLOCK_ITEMS });
  expect(stored(library)).toEqual(expect.arrayContaining(['0 "inv"*', '4 "inv"*', '3 "請"*', '2 "‹s"*', '2 †']));
  expect(stored(library)).not.toContain('2 "inv"*');
  expect(findAll()).toEqual(before);
});

test('a search reads the stored masks, and the index only for the other blocks', async ({ library, add, find }) => {
  fillBlocks(library, add);
  await storeMissingMasks(library);
  library.catalogue.database.exec('UPDATE stored_masks SET bits = zeroblob(length(bits)) WHERE block = 1');
  expect(find('inv')).toEqual(['0.eml', '4.eml', '4.pdf']);
});

test('new and changed items are found at once, and a few changed blocks wait', async ({ library, add, find }) => {
  const attachments = fillBlocks(library, add);
  const setText = (item, text) => library.write(({ writer }) => writer.setTexts([{ item, body: wordsOfText(text) }]));
  await storeMissingMasks(library);
  setText(attachments[0], 'reminder');
  setText(attachments[3], 'inventory');
  add({ name: 'invitation.txt' });
  expect(find('inv')).toEqual(['0.eml', '3.pdf', '4.eml', '4.pdf', 'invitation.txt']);
  expect(blocksToStore(library.catalogue)).toEqual([]);

  for (const item of attachments.slice(1, 3)) setText(item, 'reminder');
  expect(blocksToStore(library.catalogue)).toEqual([1, 2, 3, 4]);
  await storeMissingMasks(library);
  expect([blocksToStore(library.catalogue), find('rem')]).toEqual([[], ['0.pdf', '1.pdf', '2.pdf']]);
});

test('erasing an item drops all that was stored about its words', async ({ library, add, find }) => {
  const attachments = fillBlocks(library, add);
  await storeMissingMasks(library);
  expect(stored(library)).toEqual(expect.arrayContaining(['2 "ube"*', '3 "ube"*']));
  removeItems(library, [attachments[2].parentId]);
  eraseTrash(library);
  expect([stored(library).filter((row) => row.includes('ub')), find('ub')]).toEqual([[], []]);
});
