import fc from 'fast-check';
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
  ...[
    'i',
    'in',
    'inv',
    'invo',
    'invoice',
    '"invoice"',
    'invo offe',
    'from:sale',
    'o',
    'ub',
    '請',
    'inv of',
    '-inv',
    'inv OR 請',
    'from:s',
    'to:ac',
    'type:pdf',
  ].map((text) => ({ text })),
  { view: 'all' },
  { view: 'messages', text: 'of' },
  { view: 'attachments' },
];

function skipTo({ catalogue }, nextNumber) {
  catalogue.database.exec(`UPDATE sqlite_sequence SET seq = ${nextNumber - 1} WHERE name = 'items'`);
}

/** A message ends each of five blocks, and its attachment begins the next. Gives the attachments. */
function fillBlocks(library, add) {
  add({ name: 'first.txt', text: 'in the first place' });
  return WORDS.map((text, block) => {
    skipTo(library, (block + 1) * BLOCK_ITEMS - 1);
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
  expect(stored(library)).toEqual(
    expect.arrayContaining(['0 "inv"*', '4 "inv"*', '4 "invoice"', '3 "請"*', '2 "‹s"*', '2 †']),
  );
  expect(stored(library)).not.toContain('2 "inv"*');
  expect(findAll()).toEqual(before);
});

test('a search reads the stored masks, and the index only for the other blocks', async ({ library, add, find }) => {
  fillBlocks(library, add);
  await storeMissingMasks(library);
  library.catalogue.database.exec('UPDATE stored_masks SET bits = zeroblob(length(bits)) WHERE block = 1');
  expect([find('inv'), find('invoi')]).toEqual(Array(2).fill(['0.eml', '4.eml', '4.pdf']));
});

test('a long prefix finds its other words too, however often they occur', async ({ library, add, find }) => {
  fillBlocks(library, add);
  await storeMissingMasks(library);
  const common = find('"invoice"');
  const rare = ['invo', 'invoicd', 'invoicdя', 'invoice0', 'invoices', 'invoicf', 'invo𝐳𐐨'];
  for (const text of ['invnzz', ...rare, 'invp']) add({ name: `${text.length}.txt`, text });
  const names = rare.map((text) => `${text.length}.txt`);
  expect(find('invo')).toEqual([...common, ...names]);

  add({ name: 'table.csv', text: 'invoa '.repeat(100) });
  add({ name: 'last.txt', text: 'invob' });
  expect(find('invo')).toEqual([...common, ...names, 'table.csv', 'last.txt']);
});

test('any prefix finds the words that begin so, also after a change', async ({ library, add, find }) => {
  const word = fc
    .string({ unit: fc.constantFrom('a', 'b', 'я'), minLength: 1, maxLength: 3 })
    .map((end) => `wor${end}`);
  const texts = fc.sample(fc.array(word, { minLength: 1, maxLength: 4, size: 'max' }), 100);
  const items = texts.map((words, index) => {
    if (index % 20 === 19) skipTo(library, ((index + 1) / 20) * BLOCK_ITEMS);
    return add({ name: `${index}.txt`, text: words.join(' ') });
  });
  await storeMissingMasks(library);
  texts[30] = ['worbяb'];
  library.write(({ writer }) => writer.setTexts([{ item: items[30], body: wordsOfText('worbяb') }]));

  expect(stored(library).filter((row) => row.endsWith('"')).length).toBeGreaterThan(10);
  fc.assert(
    fc.property(word, (prefix) => {
      const matching = items.filter((_, index) => texts[index].some((each) => each.startsWith(prefix)));
      expect(find(prefix)).toEqual(matching.map(({ name }) => name));
    }),
  );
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
  expect(stored(library)).toEqual(expect.arrayContaining(['2 "ube"*', '3 "ube"*', '3 "ubersicht"']));
  removeItems(library, [attachments[2].parentId]);
  eraseTrash(library);
  expect([stored(library).filter((row) => row.includes('ub')), find('ub')]).toEqual([[], []]);
});
