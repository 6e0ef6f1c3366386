import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { parseDescriptor, WIDE_NAMES } from '../../../electron/ole/descriptor.ts';
import { buildDescriptor, FOLDER } from '../../support/descriptor-fixture.ts';

const parse = (records, options) => parseDescriptor(buildDescriptor(records, options), WIDE_NAMES);
const namesOf = (records) => parse(records).files.map(({ name }) => name);

test('reads names, sizes above 4 GiB and write times', () => {
  const modified = new Date('2026-03-02T09:30:15.250Z');
  expect(parse([{ name: 'RE Grüße 日本語 😀.msg', size: 5 * 2 ** 32 + 7, modified }])).toEqual({
    files: [{ index: 0, name: 'RE Grüße 日本語 😀.msg', size: 5 * 2 ** 32 + 7, modified }],
    missing: 0,
  });
});

test('a field counts only when its flag is set', () => {
  const record = { name: 'a.txt', size: 9, modified: new Date(), attributes: FOLDER, flags: 0 };
  expect(parse([record]).files).toEqual([{ index: 0, name: 'a.txt' }]);
});

test('a size of zero is a size; an impossible size and a zero time are absent', () => {
  const { files } = parse([
    { name: 'a', size: 0 },
    { name: 'b', size: 2n ** 64n - 1n, modified: new Date(Date.UTC(1601, 0)) },
  ]);
  expect(files).toEqual([
    { index: 0, name: 'a', size: 0 },
    { index: 1, name: 'b' },
  ]);
});

test('thousands of items with one name each keep their own index', () => {
  const { files } = parse(Array.from({ length: 5000 }, (_, size) => ({ name: 'RE Offer.msg', size })));
  expect(files).toEqual(Array.from({ length: 5000 }, (_, index) => ({ index, name: 'RE Offer.msg', size: index })));
});

test('a folder uses up an index, and its files lose its name', () => {
  const { files } = parse([
    { name: 'Invoices', attributes: FOLDER },
    { name: 'Invoices\\a.pdf', attributes: 0x80 },
    { name: 'Invoices\\2026\\b.pdf' },
    { name: 'Invoices\\2026\\', attributes: FOLDER | 0x1 },
  ]);
  expect(files).toEqual([
    { index: 1, name: 'a.pdf' },
    { index: 2, name: 'b.pdf' },
  ]);
});

test('any other backslash is part of the name', () => {
  const names = ['Q1\\Q2 figures.xlsx', '..\\..\\start.bat', 'C:\\boot.ini'];
  expect(namesOf(names.map((name) => ({ name })))).toEqual(names);
});

test('a name may fill its field, or be empty', () => {
  expect(namesOf([{ name: 'x'.repeat(260) }, { name: '' }])).toEqual(['x'.repeat(260), 'Item 2']);
});

test('a zero byte inside a wide character does not end the name', () => {
  expect(namesOf([{ name: 'a一Ā.txt' }])).toEqual(['a一Ā.txt']);
});

test('ANSI names are decoded before they are split, since a second byte may look like a backslash', () => {
  const records = [
    { name: iconv.encode('予定表', 'cp932'), attributes: FOLDER },
    { name: iconv.encode('予定表\\表.txt', 'cp932'), size: 3 },
  ];
  const names = { characterBytes: 1, decode: (bytes) => iconv.decode(bytes, 'cp932') };
  expect(parseDescriptor(buildDescriptor(records, { ansi: true }), names).files).toEqual([
    { index: 1, name: '表.txt', size: 3 },
  ]);
});

test.for([
  [0, [], 0],
  [1, ['a'], 0],
  [3, ['a', 'b'], 1],
  [0xffffffff, ['a', 'b'], 0xfffffffd],
])('a count of %i over two records', ([count, names, missing]) => {
  const descriptor = parse([{ name: 'a' }, { name: 'b' }], { count });
  expect(descriptor).toMatchObject({ files: names.map((name) => ({ name })), missing });
});

test('half a record is missing, and half a count is an error', () => {
  const bytes = buildDescriptor([{ name: 'a' }, { name: 'b' }]);
  expect(parseDescriptor(bytes.subarray(0, -1), WIDE_NAMES)).toMatchObject({ files: [{ name: 'a' }], missing: 1 });
  expect(() => parseDescriptor(bytes.subarray(0, 3), WIDE_NAMES)).toThrow('cut short');
});

test('any bytes give only named files whose records are there', () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 4, maxLength: 2000, size: 'max' }), (bytes) => {
      for (const { index, name } of parseDescriptor(Buffer.from(bytes), WIDE_NAMES).files) {
        expect(4 + (index + 1) * 592).toBeLessThanOrEqual(bytes.length);
        expect(name).toMatch(/^[^\0]+$/);
      }
    }),
  );
});
