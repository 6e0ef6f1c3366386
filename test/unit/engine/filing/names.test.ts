import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pathKey } from '../../../../electron/engine/catalogue/paths.ts';
import { safeName } from '../../../../electron/engine/filing/names.ts';
import { hostileName } from '../../../support/hostile-names.ts';
import { expectPortable } from '../../../support/portable-path.ts';

test.each([
  ['offer.pdf', 'offer.pdf'],
  ['FW: Price list.msg', 'FW Price list.msg'],
  ['..\\..\\boot.ini', '.._.._boot.ini'],
  ['say "hello"?.txt', "say 'hello'_.txt"],
  ['report.pdf . ', 'report.pdf'],
  ['CON', '_CON'],
  ['nul.tar.gz', '_nul.tar.gz'],
  ['console.log', 'console.log'],
  ['invoice\u202efdp.exe', 'invoicefdp.exe'],
  ['Cafe\u0301.txt', 'Café.txt'],
  ['.profile', '.profile'],
  ['..', 'Untitled'],
])('%j is stored as %j', (given, expected) => {
  expect(safeName(given, { maxLength: 100 })).toBe(expected);
});

test('the counter goes before the whole extension, but after all of a folder name', () => {
  expect(safeName('a.tar.gz', { maxLength: 100, counter: 2 })).toBe('a (2).tar.gz');
  expect(safeName('Version 1.2', { maxLength: 100, counter: 3, isFolder: true })).toBe('Version 1.2 (3)');
});

test('shortening keeps the extension, the counter and whole characters', () => {
  const family = '👩‍👩‍👧';
  expect(safeName(`${family.repeat(9)}.pdf`, { maxLength: 30, counter: 2 })).toBe(`${family.repeat(2)} (2).pdf`);
  expect(safeName(`${'語'.repeat(200)}.xlsx`, { maxLength: 190 })).toBe(`${'語'.repeat(83)}.xlsx`);
});

const options = fc.record({
  maxLength: fc.integer({ min: 40, max: 192 }),
  counter: fc.integer({ min: 1, max: 99_999 }),
  isFolder: fc.boolean(),
});

test('any name becomes one portable component that fits', () => {
  fc.assert(
    fc.property(hostileName, options, (given, options) => {
      const name = safeName(given, options);
      expect(name).not.toContain('/');
      expect(name.length).toBeLessThanOrEqual(options.maxLength);
      expectPortable(name);
      expect(safeName(name, { ...options, counter: 1 })).toBe(name);
    }),
    { numRuns: 3000 },
  );
});

test('different counters never give the same name', () => {
  fc.assert(
    fc.property(hostileName, options, (given, options) => {
      const names = [1, 2].map((step) => pathKey(safeName(given, { ...options, counter: options.counter + step })));
      expect(names[0]).not.toBe(names[1]);
    }),
    { numRuns: 1000 },
  );
});

test.each([
  ['Offer.PDF', 'offer.pdf'],
  ['ÄRGER', 'ärger'],
  ['ΟΔΟΣ', 'οδος'],
  ['Straße', 'STRASSE'],
])('%s and %s count as one name', (first, second) => {
  expect(pathKey(first)).toBe(pathKey(second));
});
