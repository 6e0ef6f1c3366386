// The part of the search benchmark that runs in Electron's runtime. Its argument is the library.
import { FILE_TYPES, type Search, SORT_KEYS, VIEWS } from '../../electron/contract/search.ts';
import { conversationOf } from '../../electron/engine/catalogue/mail/conversations.ts';
import { searchItems } from '../../electron/engine/catalogue/search/search.ts';
import { Library } from '../../electron/engine/storage/library.ts';
import { Inventor, TAGS, WORD_AT_END_OF_BOOKS } from '../support/large-library.ts';

const FIRST_PAGE: Search = { text: '', view: 'all', sort: 'date', descending: true, offset: 0, limit: 50 };

export type Timings = Record<string, { text: string; milliseconds: number; total: number }[]>;

const keystrokes = (text: string) => Array.from(text, (_, index) => text.slice(0, index + 1));
const typed = (texts: string[]) => texts.flatMap(keystrokes).map((text) => ({ text }));
const inEveryOrder = (search: Partial<Search>) =>
  SORT_KEYS.flatMap((sort) => [true, false].map((descending) => ({ ...search, sort, descending })));

function searchesByKind(): Record<string, Partial<Search>[]> {
  const invent = new Inventor();
  const { name, address } = invent.person();
  return {
    'Words, at each keystroke': typed(Array.from({ length: 30 }, () => invent.words(2))),
    'One letter, in every order': [...'abcdefgilmoprst1'].flatMap((text) => inEveryOrder({ text })),
    'Phrases, at each keystroke': typed(['"price list"', '"of the"', '"thanks for the invoice"', address]),
    'Operators, at each keystroke': typed([`from:${address}`, 'to:example type:pdf', 'after:2019-03 before:2026 inv']),
    'Minus, OR and fields, at each keystroke': typed([
      'invoice -terms',
      'offer OR price',
      'subject:invoice name:pdf',
      'has:attachment added-after:2020',
    ]),
    'Messages view, at each keystroke': typed(Array.from({ length: 10 }, () => invent.words(2))).map((search) => ({
      ...search,
      view: 'messages',
    })),
    'Whole addresses, in every order': ['from', 'to'].flatMap((field) => inEveryOrder({ text: `${field}:${address}` })),
    'Japanese, at each keystroke': typed([...Array.from({ length: 15 }, () => invent.words(2, true)), '請求書 東京']),
    'End of the longest texts': [...typed([WORD_AT_END_OF_BOOKS]), ...inEveryOrder({ text: 'handbook xylo' })],
    'Views, in every order': VIEWS.flatMap((view) => ['', 'the'].flatMap((text) => inEveryOrder({ view, text }))),
    'Folders and tags, at each keystroke': typed(['in:Clients invoice', `in:"${name}" the`, 'tag:paid offer']),
    'Folders and tags, in every order': [
      { folder: `Clients/${name}/2020` },
      { folder: 'Clients', subfolders: true },
      { folder: `Clients/${name}`, text: 'invoice' },
      ...TAGS.slice(0, 2).map((tag) => ({ tag })),
    ].flatMap((scope) => inEveryOrder(scope)),
    'Filters, in every order': [
      ...FILE_TYPES.map((type) => ({ type })),
      { sender: address },
      { after: '2018-01-01' },
    ].flatMap((filter) => inEveryOrder(filter)),
  };
}

function time(text: string, run: () => number) {
  const started = performance.now();
  const total = run();
  return { text, milliseconds: performance.now() - started, total };
}

const library = Library.open(process.argv[2]);
const first = time('', () => searchItems(library.catalogue, FIRST_PAGE).total);
const kinds = Object.entries(searchesByKind()).map(([kind, searches]) => [
  kind,
  searches.map((search) =>
    time(search.text ?? '', () => searchItems(library.catalogue, { ...FIRST_PAGE, ...search }).total),
  ),
]);
const latest = searchItems(library.catalogue, { ...FIRST_PAGE, view: 'messages', limit: 200 }).hits;
const conversations = latest.map(({ item }) =>
  time('', () => conversationOf(library.catalogue, item.id).messages.length),
);
kinds.push(["A message's conversation", conversations]);
console.log(JSON.stringify({ 'The first page, once': [first], ...Object.fromEntries(kinds) }));
library.close();
