import { expect, test } from 'vitest';
import { INDEX_HEADING, indexRow } from '../../../../../electron/engine/archives/export/index-csv.ts';

const RECORD = {
  path: 'p',
  name: 'n',
  kind: 'message',
  size: 1,
  addedAt: '2026-03-02T09:30:00.000Z',
  warnings: [],
  tags: [],
};

test('it has a byte-order mark, CRLF, and dates that a spreadsheet reads', () => {
  expect(INDEX_HEADING).toMatch(/^\ufeffpath,name,kind,subject,from,date,.*\r\n$/);
  expect(indexRow({ ...RECORD, date: '2025-12-31T23:59:59.000Z' })).toBe(
    'p,n,message,,,2025-12-31 23:59:59,,1,,2026-03-02 09:30:00,,,,,,,,,\r\n',
  );
});

test.each([
  ['=1+1', "'=1+1"],
  ['+1', "'+1"],
  ['-1', "'-1"],
  ['@SUM(A1)', "'@SUM(A1)"],
  ['  =1', "'  =1"],
  ['＝1', "'＝1"],
  ['\t1', `"'\t1"`],
  ['a;=1+1;', `"a;'=1+1;"`],
  ['a\n=1', `"a\n'=1"`],
  ['a,=1', '"a,=1"'],
  ['say "1 - 1"', '"say ""1 - 1"""'],
  ['x'.repeat(40_000), 'x'.repeat(16_000)],
])('text stays text in every column that a stranger fills (%#)', (text, cell) => {
  const row = indexRow({ ...RECORD, path: text, name: text, subject: text, from: text, folder: text });
  expect(row.startsWith(`${cell},${cell},message,${cell},${cell},,${cell},1,`)).toBe(true);
});
