import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { detailsOf } from '../../../renderer/readers/calls.ts';
import { readCsv } from '../../../renderer/readers/csv.ts';
import { MOST_COLUMNS, MOST_ROWS } from '../../../renderer/readers/sheet.ts';
import { readWorkbook } from '../../../renderer/readers/workbook.ts';
import { buildWorkbook } from '../../support/preview-fixtures.ts';

const number = (v: number, z: string) => ({ t: 'n', v, z });
const read = (file: Buffer, locale = 'en-GB') => readWorkbook(new Uint8Array(file).buffer, locale);
const textsOf = ({ rows }) => rows.map((cells) => cells.map((cell) => detailsOf(cell).text));

describe('a workbook', () => {
  test.each(['xlsx', 'xlsb', 'xls', 'ods'])('as %s keeps its sheets, dates and number formats', (bookType) => {
    const row = ['Größe 東京', number(40089.8479, 'd\\-mmm\\-yyyy'), number(1234.5, '#,##0.00'), number(0.25, '0%')];
    const sheets = read(buildWorkbook({ First: [[], row], Second: [['x']] }, bookType));
    expect(sheets.map(({ name }) => name)).toEqual(['First', 'Second']);
    expect(textsOf(sheets[0])).toEqual([[], ['Größe 東京', '3-Oct-2009', '1,234.50', '25%']]);
  });

  test.each([
    ['en-US', ['10/03/2009', '10/03/2009, 8:20 PM', '1,234.50', '4001234567890']],
    ['de-DE', ['03.10.2009', '03.10.2009, 20:20', '1.234,50', '4001234567890']],
  ])('shows short dates and separators as Excel does in %s', (locale, expected) => {
    const row = [number(40089, 'm/d/yy'), number(40089.8479, 'm/d/yy h:mm'), number(1234.5, '#,##0.00'), 4001234567890];
    const [texts] = textsOf(read(buildWorkbook({ Sheet: [row] }), locale)[0]);
    expect(texts.map((text) => text.replace(/\s/g, ' '))).toEqual(expected);
  });

  test('counts days from 1904 where it says so, and keeps notes, merges and hidden sheets', () => {
    const noted = { t: 's', v: 'Total', c: [{ a: 'Accounts', t: 'Without tax' }] };
    const file = buildWorkbook(
      { Shown: [[number(38627, 'm/d/yy')], [noted, '', 1]], Hidden: [['x']] },
      'xlsx',
      (book) => {
        book.Workbook = { WBProps: { date1904: true }, Sheets: [{}, { Hidden: 1 }] };
        book.Sheets.Shown['!merges'] = [{ s: { r: 1, c: 0 }, e: { r: 1_000_000, c: 1 } }];
      },
    );
    const [shown, hidden] = read(file);
    expect(shown.rows).toMatchObject([
      [{ text: '03/10/2009', value: '2009-10-03' }],
      [{ text: 'Total', note: 'Without tax' }, '', '1'],
    ]);
    expect(shown.merges).toEqual([{ top: 1, left: 0, bottom: 1, right: 1 }]);
    expect([shown.isHidden, hidden.isHidden]).toEqual([false, true]);
  });

  test('that is none is refused, and not shown as a table of noise', () => {
    expect(() => read(Buffer.from('\x01\x02 noise'))).toThrow('damaged');
  });
});

describe('a CSV file', () => {
  test.each([
    [
      'semicolons and decimal commas',
      'Bolts;1,50\r\nNuts;2,00\r\n',
      [
        ['Bolts', '1,50'],
        ['Nuts', '2,00'],
      ],
    ],
    ['a stated separator', 'sep=|\na,b|c\n', [['a,b', 'c']]],
    ['a title above', 'Prices; March\n\na,b,c\n1,2,3', [['Prices; March'], [], ['a', 'b', 'c'], ['1', '2', '3']]],
    [
      'semicolons only within quotes',
      '"a;b",c\r"d;e",f',
      [
        ['a;b', 'c'],
        ['d;e', 'f'],
      ],
    ],
    [
      'a quote that is never closed',
      '"Big,5" nail\nb,c',
      [
        ['"Big', '5" nail'],
        ['b', 'c'],
      ],
    ],
    ['what Excel would change', 'ID,="007",=1+1,1-2', [['ID', '007', '=1+1', '1-2']]],
  ])('with %s', (_, text, rows) => {
    expect(readCsv(text).rows).toEqual(rows);
  });

  test('gives back any fields that were quoted', () => {
    const field = fc.string({ unit: fc.constantFrom('a', 'é', '"', ',', ';', '\t', '\n', ' '), minLength: 1 });
    const table = fc.array(fc.array(field, { minLength: 1 }), { minLength: 1 });
    fc.assert(
      fc.property(table, fc.constantFrom(',', ';', '\t'), (rows, separator) => {
        const lines = rows.map((row) => row.map((text) => `"${text.replaceAll('"', '""')}"`).join(separator));
        expect(readCsv(`sep=${separator}\r\n${lines.join('\r\n')}`).rows).toEqual(rows);
      }),
    );
  });

  test('says that it is cut only when cells are left out', () => {
    const full = 'x\n'.repeat(MOST_ROWS);
    expect(readCsv(`${full}\n\n`).isCut).toBe(false);
    expect(readCsv(`${full}y`).isCut).toBe(true);
    expect(readCsv('x,'.repeat(MOST_COLUMNS + 1))).toMatchObject({ isCut: true, widths: { length: MOST_COLUMNS } });
  });
});
