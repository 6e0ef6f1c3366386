import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitJson } from '../../../../../electron/engine/archives/manifest/split-json.ts';

async function split(text, chunkSize) {
  const bytes = Buffer.from(text);
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkSize) }, (_, index) =>
    bytes.subarray(index * chunkSize, (index + 1) * chunkSize),
  );
  const pieces = [];
  for await (const piece of splitJson(chunks)) pieces.push(piece);
  return pieces;
}

test('any layout, cut anywhere, gives what JSON.parse gives', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'"\\{}[],a 語\n', '😀') });
  const elements = fc.array(fc.record({ name: text, more: fc.jsonValue({ maxDepth: 2 }) }));
  const property = fc.asyncProperty(
    elements,
    text,
    fc.nat(2),
    fc.integer({ min: 1, max: 50 }),
    async (items, note, indent, size) => {
      const json = JSON.stringify({ note, items, about: { nested: { note } } }, null, indent);
      const whole = JSON.parse(json);
      expect(await split(`\ufeff${json}`, size)).toEqual([
        ...whole.items.map((element) => ({ element })),
        { outer: { ...whole, items: items.map(() => 0) } },
      ]);
    },
  );
  await fc.assert(property);
});

test('a value without end is not gathered for ever', async () => {
  await expect(split(`{"items":[{"name":"${'a'.repeat(2 ** 25)}`, 2 ** 24)).rejects.toThrow('far too long');
});

test.each(['', '{"items":[{"a":1}', '{"items":[{"a":1]]}', '{"items":[{}{}]}', '{"items":["', '}}{', '['.repeat(1e5)])(
  'what is not JSON is refused (%#)',
  (text) => expect(split(text, 1000)).rejects.toThrow(SyntaxError),
);
