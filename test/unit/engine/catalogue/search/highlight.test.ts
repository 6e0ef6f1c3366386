import fc from 'fast-check';
import { expect } from 'vitest';
import { Highlighter } from '../../../../../electron/contract/query/highlight.ts';
import { wordsToMark } from '../../../../../electron/contract/query/parse.ts';
import { storedTextOf } from '../../../../../electron/engine/catalogue/search/indexing.ts';
import { bracketed, test } from '../../../../support/search-test.ts';

const highlight = (text, query) => new Highlighter(wordsToMark(query)).highlight(text);

test.for([
  ['Große Straße, Maße', 'strass mas', 'Große [Straß]e, [Maß]e'],
  ['Cafe\u0301 café', 'cafe', '[Cafe\u0301] [café]'],
  ['price list, price', '"price list"', '[price list], price'],
  ['invoice voice', 'voi voice', 'invoice [voice]'],
  ['来月の請求書を', '請求', '来月の[請求]書を'],
  ['😀 <b>bold</b>', 'bold from:b', '😀 <b>[bold]</b>'],
])('%s searched for %s', ([text, query, expected]) => {
  expect(bracketed(highlight(text, query))).toBe(expected);
});

test('highlighting never changes the text', () => {
  fc.assert(
    fc.property(fc.array(fc.string({ unit: 'binary', maxLength: 4 }), { minLength: 1 }), (words) => {
      const runs = highlight(words.join(' '), words.slice(-2).join(' '));
      expect(runs.map(({ text }) => text).join('')).toBe(words.join(' '));
    }),
    { numRuns: 1000 },
  );
});

test('whatever word the index finds is highlighted', ({ add, search }) => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme', minLength: 1, maxLength: 6 }), (word) => {
      fc.pre(wordsToMark(word).length > 0);
      const { id } = add({ name: `before ${word} after` });
      const [hit] = search({ text: word, descending: true }).hits;
      expect(hit.item.id).toBe(id);
      expect(hit.title.some(({ matched }) => matched)).toBe(true);
    }),
  );
});

test('a snippet is one line around the match, however deep in the text', ({ add, search }) => {
  const filler = 'the price of\nsome list '.repeat(20_000);
  add({ name: 'other', text: `${filler} zebra` });
  add({ name: 'book', text: `${filler} final Price List in Zürich 東京都 ${filler}` });
  const snippet = (text) => bracketed(search({ text }).hits[0].snippet);

  expect(snippet('zur')).toMatch(/^….{10,40} \[Zür\]ich 東京都 the price of some .{100,180}…$/);
  expect(snippet('"price list"')).toContain('final [Price List] in');
  expect(snippet('book 京都')).toContain('東[京都]');
});

test('a phrase is shown wherever it falls between two passages', ({ add, search }) => {
  for (let words = 1495; words < 1505; words += 1) add({ name: 'x', text: `${'a '.repeat(words)}b c d e` });
  const snippets = search({ text: '"b c d e"' }).hits.map(({ snippet }) => bracketed(snippet).slice(-9));
  expect(snippets).toEqual(Array(10).fill('[b c d e]'));
});

test.for(['Invoice', 'Größe', 'Gro\u0308ße', 'ไม้เท้า', '東京都', '한글'.normalize('NFD'), '𠮷野家'])(
  '%s is found and shown wherever it falls between two passages of a text without spaces',
  (word, { add, search }) => {
    const shifts = Array.from({ length: word.length + 1 }, (_, shift) => shift);
    for (const shift of shifts) add({ name: 'x', text: `${'.'.repeat(3000 - shift)}${word}${'.'.repeat(300)}` });
    const marks = search({ text: `"${word}"` }).hits.map(({ snippet }) => /\[(.*)]/.exec(bracketed(snippet))?.[1]);
    expect(marks).toEqual(shifts.map(() => word));
  },
);

test('a snippet shows why a message matched', ({ add, search }) => {
  const to = [{ name: 'Legal', address: 'contracts@example.com' }];
  add({ name: 'kept.msg', message: { subject: 'Offer for March', to, text: 'Good\r\n\r\nmorning' } });
  const shown = (text) => search({ text }).hits.flatMap(({ title, snippet }) => [bracketed(title), bracketed(snippet)]);

  expect(shown('')).toEqual(['Offer for March', 'Good morning']);
  expect(shown('mar')).toEqual(['Offer for [Mar]ch', 'Good morning']);
  expect(shown('legal')).toEqual(['Offer for March', 'To: [Legal] contracts@example.com']);
  expect(shown('kept')).toEqual(['Offer for March', '[kept].msg']);
});

test('stored text comes back whole', ({ add, library }) => {
  const text = `a${'😀'.repeat(4000)} ${'word\n'.repeat(2000)}end`;
  const { id } = add({ name: 'x', text });
  expect(storedTextOf(library.catalogue, id, 1e6)).toBe(text);
  expect(storedTextOf(library.catalogue, id, 3)).toBe('a😀');
  expect(storedTextOf(library.catalogue, add({ name: 'y' }).id, 3)).toBeNull();
});
