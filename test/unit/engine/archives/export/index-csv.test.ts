import { expect, test } from 'vitest';
import { INDEX_HEADING, indexRow } from '../../../../../electron/engine/archives/export/index-csv.ts';
import { tagItems } from '../../../../../electron/engine/storage/edits/labels.ts';
import { desk, run } from '../../../../support/archives.ts';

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

test('the index has recipients, the id and tags last, and an attachment has its message’s subject, sender and date', async () => {
  const source = desk();
  const header =
    'From: sales@example.com\r\nTo: Desk <desk@example.com>, post@example.com\r\nCc: =?utf-8?Q?B=C3=BCro?= <office@example.com>\r\nMessage-ID: <1@example.com>\r\nSubject: Offer\r\nDate: 2 Mar 2026 09:30 +0000\r\n';
  for (const [name, size] of [
    ['small', 10],
    ['large', 2 ** 21],
  ]) {
    await source.store(
      `${name}.eml`,
      `${header}Content-Disposition: attachment; filename=${name}.bin\r\nContent-Type: application/octet-stream\r\n\r\n${'x'.repeat(size)}`,
    );
  }
  source.library.write((write) =>
    tagItems(source.library, write, [source.named('small.eml').id], { add: ['=open', 'paid'] }),
  );
  const rowsOf = async (request) =>
    run('unzip', ['-p', await source.export('zip', request), 'index.csv'])
      .trim()
      .split('\r\n')
      .map((row) => row.split(','))
      .map((cells) => [...cells.slice(3, 6), ...cells.slice(-4)].join());
  const mail = 'Offer,sales@example.com,2026-03-02 09:30:00';
  const people = '"desk@example.com; post@example.com",office@example.com,<1@example.com>';
  const heading = 'subject,from,date,to,cc,messageId,tags';
  expect(await rowsOf({})).toEqual([
    heading,
    `${mail},${people},"'=open; paid"`,
    `${mail},,,,`,
    `${mail},${people},`,
    `${mail},,,,`,
  ]);
  expect(await rowsOf({ ids: [source.named('small.bin').id] })).toEqual([heading, `${mail},,,,`]);
});
