import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FOLDED_AT_ONCE, fold } from '../../../../../electron/contract/query/fold.ts';

// Letters with their marks, Hangul and half-width kana in parts, surrogate pairs and their halves, and a final sigma.
const AWKWARD = [...'aA éЖΟΣİ東ไ้ｶﾞ😀𝐀', '\u0301', '\u1100', '\u1161', '\u11a8', '\u{1d165}', '\ud83d', '\ude00'];

test('a long text folds the same wherever it is cut into pieces', () => {
  const texts = fc.string({ unit: fc.constantFrom(...AWKWARD), minLength: 12, maxLength: 24 });
  fc.assert(
    fc.property(texts, fc.nat(12), (text, before) => {
      const padding = ' '.repeat(FOLDED_AT_ONCE - before);
      expect(fold(padding + text).slice(padding.length)).toBe(fold(text));
    }),
    { numRuns: 2000 },
  );
});

test('every piece of a long text is folded', () => {
  expect(fold('Ёлка Größe '.repeat(FOLDED_AT_ONCE))).toBe('елка grosse '.repeat(FOLDED_AT_ONCE));
});
