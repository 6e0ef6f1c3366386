import { randomUUID } from 'node:crypto';
import { expect } from 'vitest';
import { SORT_KEYS } from '../../../../../electron/contract/search.ts';
import { placeInList, searchIds } from '../../../../../electron/engine/catalogue/search/search.ts';
import { Library } from '../../../../../electron/engine/storage/library.ts';
import { removeItems, restoreItems } from '../../../../../electron/engine/storage/trash.ts';
import { addEntry, writeEntry } from '../../../../support/catalogue-entries.ts';
import { EVERYTHING, test } from '../../../../support/search-test.ts';

const accounts = { name: 'Accounts', address: 'Accounts@example.com' };
const sales = { name: '', address: 'sales@example.com' };
const names = ({ hits }) => hits.map(({ item }) => item.name);

function fill(add) {
  const offer = { subject: 'Zebra offer', from: accounts, date: '2025-06-15T12:00:00.000Z' };
  const message = add({ name: 'offer.eml', size: 50, message: offer });
  const pdf = add({ name: 'offer 10.pdf', size: 40, parentId: message.id, mediaType: 'application/pdf' });
  add({ name: 'Offer 9.png', size: 10, parentId: message.id, mediaType: 'image/png', inline: true });
  add({ name: 'Ärger.eml', size: 30, message: { from: sales, date: '2024-06-15T12:00:00.000Z' } });
  add({ name: 'blob.enc', size: 20, status: 'locked' });
  return { message, pdf };
}

test('views show the top level until there is a text or a filter', ({ add, search, find }) => {
  fill(add);
  expect(names(search({}))).toEqual(['offer.eml', 'Ärger.eml', 'blob.enc']);
  expect(names(search({ text: 'offer' }))).toEqual(['offer.eml', 'offer 10.pdf', 'Offer 9.png']);
  expect(names(search({ view: 'messages' }))).toEqual(['offer.eml', 'Ärger.eml']);
  expect(names(search({ view: 'attachments' }))).toEqual(['offer 10.pdf', 'blob.enc']);
  expect(names(search({ view: 'attention' }))).toEqual(['blob.enc']);
  expect(names(search({ view: 'attention', text: 'offer' }))).toEqual([]);
  expect(names(search({ view: 'trash' }))).toEqual([]);
  expect(find('')).toHaveLength(5);
});

test('filters narrow by type, sender and date', ({ add, search }) => {
  fill(add);
  expect(names(search({ type: 'image' }))).toEqual(['Offer 9.png']);
  expect(names(search({ type: 'image', text: 'type:pdf' }))).toEqual([]);
  expect(names(search({ sender: 'accounts@EXAMPLE.com', view: 'attachments' }))).toEqual(['offer 10.pdf']);
  expect(names(search({ sender: 'accounts@example.co' }))).toEqual([]);
  expect(names(search({ before: '2025-01-01' }))).toEqual(['Ärger.eml']);
  expect(names(search({ after: '2025-01-01', before: '2026-01-01', view: 'messages' }))).toEqual(['offer.eml']);
});

test('the trash is searched apart', ({ add, search, find, library }) => {
  const { message } = fill(add);
  removeItems(library, [message.id]);
  expect(find('offer')).toEqual([]);
  expect(names(search({}))).toEqual(['Ärger.eml', 'blob.enc']);
  expect(names(search({ view: 'trash' }))).toEqual(['offer.eml']);
  expect(names(search({ view: 'trash', text: 'type:pdf' }))).toEqual(['offer 10.pdf']);
  restoreItems(library, [message.id]);
  expect(find('offer')).toHaveLength(3);
});

test('every order pages both ways', ({ add, search, library }) => {
  fill(add);
  const orders = {
    added: ['offer.eml', 'offer 10.pdf', 'Offer 9.png', 'Ärger.eml', 'blob.enc'],
    date: ['Ärger.eml', 'offer.eml', 'offer 10.pdf', 'Offer 9.png', 'blob.enc'],
    name: ['Ärger.eml', 'blob.enc', 'Offer 9.png', 'offer 10.pdf', 'offer.eml'],
    sender: ['blob.enc', 'offer.eml', 'offer 10.pdf', 'Offer 9.png', 'Ärger.eml'],
    size: ['Offer 9.png', 'blob.enc', 'Ärger.eml', 'offer 10.pdf', 'offer.eml'],
  };
  for (const sort of SORT_KEYS) {
    const all = { ...EVERYTHING, text: 'after:2000', sort };
    const middle = { ...all, descending: true, offset: 1, limit: 2 };
    expect(names(search(all)), sort).toEqual(orders[sort]);
    expect(names(search(middle)), sort).toEqual(orders[sort].toReversed().slice(1, 3));
    expect(searchIds(library.catalogue, middle)).toEqual(search(middle).hits.map(({ item }) => item.id));
    expect(search({ ...all, offset: 9 })).toEqual({ hits: [], total: 5 });
  }
});

test('an item’s place is where its list shows it, in every order, among few matches or many', ({ add, library }) => {
  const { pdf } = fill(add);
  library.write(({ writer }) => {
    for (let index = 0; index < 300; index += 1)
      writeEntry(library, writer, { name: `note ${index % 7}`, size: index % 3 });
  });
  const { catalogue } = library;
  for (const sort of SORT_KEYS) {
    for (const [text, descending] of [
      ['', false],
      ['', true],
      ['offer', false],
      ['offer', true],
    ]) {
      const list = { ...EVERYTHING, text, sort, descending };
      const ids = searchIds(catalogue, { ...list, limit: 1000 });
      expect(ids).toHaveLength(text ? 3 : 303);
      expect(
        ids.map((id) => placeInList(catalogue, list, id)),
        sort,
      ).toEqual([...ids.keys()]);
    }
  }
  expect(placeInList(catalogue, EVERYTHING, pdf.id)).toBeNull();
  expect(placeInList(catalogue, EVERYTHING, randomUUID())).toBeNull();
});

test('a hit tells of its message and its attachments', ({ add, search, library }) => {
  const { message, pdf } = fill(add);
  const shared = { sender: 'Accounts', date: '2025-06-15T12:00:00.000Z' };
  expect(search({ text: 'offer', limit: 2 }).hits).toMatchObject([
    { ...shared, item: message, parentTitle: null, attachmentCount: 1 },
    { ...shared, item: pdf, parentTitle: 'Zebra offer', attachmentCount: 0 },
  ]);
  removeItems(library, [pdf.id]);
  expect(search({}).hits[0].attachmentCount).toBe(0);
});

test('a search that was made before sees another process’s change, and none that was undone', ({
  library,
  add,
  find,
  search,
}) => {
  add({ name: 'first offer' });
  expect(find('offer')).toEqual(['first offer']);
  const other = Library.open(library.root);
  addEntry(other, { name: 'second offer' });
  other.close();
  expect(find('offer')).toEqual(['first offer', 'second offer']);

  const undone = () =>
    library.write(({ writer }) => {
      writeEntry(library, writer, { name: 'third offer' });
      throw new Error(`Saw ${find('offer').length}`);
    });
  expect(undone).toThrow('Saw 3');
  expect(search({ text: 'offer' }).total).toBe(2);
});

test('each keystroke finds the same after a rare word as after a common one', ({ add, find }) => {
  for (const name of ['zebra table', 'common table', 'common tax', 'common offer']) add({ name });
  const typed = (first) => ['', ' t', ' tab', ' o'].map((rest) => find(first + rest));
  expect(typed('zebra')).toEqual([['zebra table'], ['zebra table'], ['zebra table'], []]);
  expect(typed('common').slice(1)).toEqual([['common table', 'common tax'], ['common table'], ['common offer']]);
  expect(find('t')).toEqual(['zebra table', 'common table', 'common tax']);
});
