import fc from 'fast-check';
import { expect } from 'vitest';
import { wordsToMark } from '../../../../../electron/contract/query/parse.ts';
import { checkNarrows, matchedBy } from '../../../../../electron/engine/catalogue/search/selected.ts';
import { bracketed, test } from '../../../../support/search-test.ts';

const acme = { name: 'Acme', address: 'sales@acme.example' };
const zenith = { name: 'Zenith', address: 'post@zenith.example' };

function expectEach(find, expected) {
  for (const [query, names] of Object.entries(expected)) expect(find(query), query).toEqual(names);
}

test('minus, NOT, OR, AND and brackets', ({ add, find }) => {
  const note = 'note1 (14).txt';
  add({ name: 'a', text: 'invoice march' });
  add({ name: 'b', text: 'invoice terms of sale' });
  add({ name: 'c', text: 'receipt march or april' });
  add({ name: note, text: 'not this' });
  expectEach(find, {
    'invoice -terms': ['a'],
    'invoice −terms': ['a'],
    'invoice NOT terms': ['a'],
    'invoice AND NOT terms': ['a'],
    'invoice -"terms of sale"': ['a'],
    'invoice -"terms of use"': ['a', 'b'],
    '-invoice': ['c', note],
    '-invoice -receipt': [note],
    'NOT -terms': ['b'],
    'terms OR receipt': ['b', 'c'],
    'terms OR receipt OR this': ['b', 'c', note],
    'march terms OR receipt': ['c'],
    '(march invoice) OR terms': ['a', 'b'],
    '-(invoice march)': ['b', 'c', note],
    '-(invoice OR march': [note],
    'terms OR -invoice': ['b', 'c', note],
    'invoice AND march': ['a'],
    // None of these is an operator.
    'invoice - march': ['a'],
    'invoice-march': ['a'],
    'invoice --march': ['a'],
    '"invoice"-march': ['a'],
    'march or april': ['c'],
    'OR april': ['c'],
    NOT: [note],
    [note]: [note],
    'terms) sale': ['b'],
    // These are unfinished.
    'invoice OR ': ['a', 'b'],
    'invoice NOT ': ['a', 'b'],
    'invoice -from:': ['a', 'b'],
    'invoice (': ['a', 'b'],
  });
});

test('any combination finds what the same logic finds in memory', ({ add, find, library }) => {
  const words = ['red', 'green', 'blue'];
  const sets = Array.from({ length: 8 }, (_, bits) => words.filter((_, place) => bits & (1 << place)));
  const erased = add({ name: 'erased' });
  for (const [index, set] of sets.entries()) add({ name: `${index}`, text: set.join(' ') });
  library.write(({ writer }) => {
    writer.remove(erased.id);
    writer.eraseTrash(() => {});
  });

  const { query } = fc.letrec((tie) => ({
    query: fc.oneof({ maxDepth: 4 }, tie('word'), tie('not'), tie('or'), tie('and')),
    word: fc.constantFrom(...words).map((text) => ({ text, holds: (set) => set.includes(text) })),
    not: tie('query').map((part) => ({ text: `NOT ${part.text}`, holds: (set) => !part.holds(set) })),
    or: fc
      .tuple(tie('query'), tie('query'))
      .map(([a, b]) => ({ text: `(${a.text} OR ${b.text})`, holds: (set) => a.holds(set) || b.holds(set) })),
    and: fc
      .tuple(tie('query'), tie('query'))
      .map(([a, b]) => ({ text: `(${a.text} ${b.text})`, holds: (set) => a.holds(set) && b.holds(set) })),
  }));
  fc.assert(
    fc.property(query, ({ text, holds }) => {
      expect(find(text)).toEqual(sets.flatMap((set, index) => (holds(set) ? `${index}` : [])));
    }),
    { numRuns: 500 },
  );
});

test('subject:, name:, has:attachment, and operators under minus and brackets', ({ add, find, library }) => {
  const offer = add({ name: 'a.eml', message: { subject: 'Offer für März', from: acme, text: 'minutes' } });
  add({ name: 'Prices 2026.pdf', parentId: offer.id, text: 'minutes' });
  const inner = add({ name: 'b.eml', parentId: offer.id, message: { subject: 'Minutes', from: zenith } });
  add({ name: 'logo.png', parentId: inner.id, inline: true });
  const scan = add({ name: 'scan.pdf', text: 'prices offer' });
  library.write(({ writer }) => writer.setName(scan.id, 'Contract.pdf'));
  expectEach(find, {
    'subject:marz': ['a.eml', 'Prices 2026.pdf'],
    'subject:"offer fur"': ['a.eml', 'Prices 2026.pdf'],
    'subject:minutes': ['b.eml', 'logo.png'],
    'subject:offer type:pdf': ['Prices 2026.pdf'],
    'name:pric': ['Prices 2026.pdf'],
    'name:"prices 2026.pdf"': ['Prices 2026.pdf'],
    'name:offer': [],
    'name:scan name:contract': ['scan.pdf'],
    'has:attachment': ['a.eml'],
    'HAS:Attachments': ['a.eml'],
    'has:nonsense': [],
    'type:message -has:attachment': ['b.eml'],
    'type:pdf -from:acme': ['scan.pdf'],
    'type:message from:(acme OR post@zenith.example)': ['a.eml', 'b.eml'],
    '-type:message,pdf': ['logo.png'],
    'type:png OR name:contract': ['logo.png', 'scan.pdf'],
  });
});

test('added-after: and added-before: go by arrival, not by when it was sent', ({ add, find }) => {
  const message = { date: '2014-05-01T12:00:00.000Z' };
  add({ name: 'early.eml', message, addedAt: new Date(2026, 2, 9, 23, 59).toISOString() });
  add({ name: 'late.eml', message, addedAt: new Date(2026, 2, 10).toISOString() });
  expectEach(find, {
    'added-after:2026-03-10': ['late.eml'],
    'added-before:10.3.2026': ['early.eml'],
    'added-after:2026 before:2015': ['early.eml', 'late.eml'],
    'added-after:yesterday': [],
  });
});

test('the Messages view finds a message by its attachments, and shows the match', ({ add, search, library }) => {
  const offer = add({ name: 'a.eml', message: { subject: 'Offer', from: acme, text: 'See attached' } });
  const archive = add({ name: 'drawings.zip', parentId: offer.id });
  const plan = add({ name: 'plan.pdf', parentId: archive.id, text: 'The mezzanine floor' });
  add({ name: 'loose.pdf', text: 'mezzanine' });
  const names = (text, filters = {}) =>
    search({ text, view: 'messages', ...filters }).hits.map(({ item }) => item.name);
  expect(names('mezzanine')).toEqual(['a.eml']);

  // This one is newer than what the last search learnt of the tree.
  const reply = add({ name: 'b.eml', message: { subject: 'Reply', from: zenith } });
  add({ name: 'terms.txt', parentId: reply.id, text: 'floor' });
  expectEach(names, {
    floor: ['a.eml', 'b.eml'],
    'offer mezzanine': ['a.eml'],
    'floor -mezzanine': ['b.eml'],
    'name:terms': ['b.eml'],
    'type:pdf': ['a.eml'],
  });
  expect(names('', { type: 'pdf' })).toEqual(['a.eml']);
  const snippet = (text) => bracketed(search({ text, view: 'messages' }).hits[0].snippet);
  expect(snippet('mezzanine')).toBe('plan.pdf: The [mezzanine] floor');
  expect(snippet('drawings')).toBe('[drawings].zip');

  library.write(({ writer }) => writer.remove(plan.id));
  expect(names('mezzanine')).toEqual([]);
});

test('the Messages view follows a merge, and forgets a failed write', ({ add, search, library }) => {
  const names = () => search({ text: 'mezzanine', view: 'messages' }).hits.map(({ item }) => item.name);
  const [original, copy] = ['original.eml', 'copy.eml'].map((name) => add({ name, message: {} }));
  add({ name: 'plan.pdf', parentId: copy.id, text: 'mezzanine' });
  expect(names()).toEqual(['copy.eml']);
  library.write(({ writer }) => writer.merge(copy.id, original.id));
  expect(names()).toEqual(['original.eml']);

  const other = add({ name: 'other.eml', message: {} });
  const failing = () => {
    add({ name: 'lost.pdf', parentId: other.id, text: 'mezzanine' });
    expect(names()).toEqual(['original.eml', 'other.eml']);
    throw new Error('The disk is full.');
  };
  expect(() => library.catalogue.write(failing)).toThrow('The disk is full.');
  add({ name: 'loose.pdf', text: 'mezzanine' });
  expect(names()).toEqual(['original.eml']);
});

test('what is ruled out is not highlighted, and asks for no mailbox', ({ add, library }) => {
  const marked = (text, fields?) => wordsToMark(text, fields).map(({ tokens }) => tokens);
  expect(marked('a OR "price list" -terms NOT (draft -final) subject:offer')).toEqual(['a', 'price list', 'final']);
  expect(marked('subject:offer from:acme', ['subject'])).toEqual(['offer']);

  add({ name: 'old.pst', kind: 'mailbox' });
  expect(matchedBy(library.catalogue, 'old -(type:mailbox new)').size).toBe(0);
  expect(matchedBy(library.catalogue, 'type:pdf OR type:mailbox').size).toBe(1);
});

test.for(['invoice -from:', 'invoice OR subject:', 'invoice -()', 'NOT ?'])('%s may not change things', (text) => {
  expect(() => checkNarrows(text)).toThrow(/has no value/);
});
