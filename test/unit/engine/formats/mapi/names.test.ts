import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NameTable, parseNames } from '../../../../../electron/engine/formats/mapi/names.ts';
import { PROPERTY_SET } from '../../../../../electron/engine/formats/mapi/tags.ts';
import { words16, words32 } from '../../../../support/msg-fixture.ts';

test('every name is found again under the id it was given', () => {
  const name = fc.record({
    set: fc.constantFrom(...Object.values(PROPERTY_SET)),
    key: fc.oneof(fc.nat(), fc.string()),
  });
  fc.assert(
    fc.property(fc.array(name), (names) => {
      const table = new NameTable();
      const ids = names.map((each) => table.idOf(each));
      const streams = table.streams();
      const parsed = parseNames((id) => streams.get(id));
      expect(ids.map((id) => parsed.get(id))).toEqual(names);
    }),
  );
});

test('a name is in the bucket where Outlook keeps it', () => {
  const table = new NameTable();
  table.idOf({ set: PROPERTY_SET.publicStrings, key: 'Keywords' });
  expect(table.streams().get(0x1015)).toEqual(Buffer.concat([words32(0x2eda4d3b), words16(5, 0)]));
});

test('any bytes give at most one name for each entry', () => {
  const bytes = fc.uint8Array({ max: 9, maxLength: 80 }).map((array) => Buffer.from(array));
  fc.assert(fc.property(bytes, (stream) => parseNames(() => stream).size <= stream.length / 8));
});
