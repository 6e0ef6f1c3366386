import { expect, test } from 'vitest';
import { matcherOfSearch, matcherOfTyped } from '../../../renderer/find/matcher.ts';
import { matchesInSheets } from '../../../renderer/previews/sheets/cell-matches.ts';

const TEXT = 'Invoice for STRASSE 5, Zürich: price\nlist (1,234.50 €) 東京都 reinvoiced';
const found = (matcher) => matcher.find(TEXT).map(({ start, end }) => TEXT.slice(start, end));

test.each([
  ['invo zurich', ['Invo', 'Zürich']],
  ['straße', ['STRASSE']],
  ['"price list" price', ['price\nlist']],
  ['"pric list"', []],
  ['京都', ['京都']],
  ['zurich -price from:invoice type:list', ['Zürich']],
  ['geneva OR list', ['list']],
])('the search %s marks what it finds', (search, expected) => {
  expect(found(matcherOfSearch(search))).toEqual(expected);
});

test.each([
  ['VOICE', ['voice', 'voice']],
  ['zurich price', ['Zürich: price']],
  ['price zurich', []],
  ['€)', ['€)']],
  ['(', ['(']],
])('%s is found as it was typed', (typed, expected) => {
  expect(found(matcherOfTyped(typed))).toEqual(expected);
});

test('a cell is found by its text, its note or the value behind it, and a phrase runs through cells', () => {
  const rows = [['Anna', 'Berg', { text: '03/10/2009', value: '2009-10-03', note: 'Paid late' }]];
  const partsOf = (search) =>
    [...matchesInSheets([{ rows }], matcherOfSearch(search))]
      .flat()
      .map(({ parts }) => parts.map(({ column, field, start, end }) => [column, field, start, end].join(' ')));
  expect(partsOf('"anna berg"')).toEqual([['0 text 0 4', '1 text 0 4']]);
  expect(partsOf('late')).toEqual([['2 note 5 9']]);
  expect(partsOf('2009-10-03')).toEqual([['2 text 0 Infinity']]);
  expect(partsOf('2009')).toEqual([['2 text 6 10']]);
});
