import fc from 'fast-check';

const PIECES = [
  ...['CON', 'nul', 'COM1', 'lpt9', '.', '..', ' ', '/', '\\', ':', ': ', '?', '\0', '\n', '\u202e', '\ud83d'],
  ...['a', 'A', 'ß', 'SS', 'é', 'e\u0301', '\u0301', '日本語', '👩‍👩‍👧', '.pdf', '.tar.gz', ' (2)', 'inline'],
  ...['long name '.repeat(12), '語'.repeat(90)],
];

export const hostileName = fc
  .array(
    fc.oneof(
      { weight: 5, arbitrary: fc.constantFrom(...PIECES) },
      { weight: 1, arbitrary: fc.string({ unit: 'binary' }) },
    ),
    { maxLength: 6 },
  )
  .map((pieces) => pieces.join(''));
