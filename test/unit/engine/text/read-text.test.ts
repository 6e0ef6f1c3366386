import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect } from 'vitest';
import { readText } from '../../../../electron/engine/text/read-text.ts';
import { TEXT_LIMITS } from '../../../../electron/engine/text/text-sink.ts';
import { noise } from '../../../support/blob-fixture.ts';
import { buildDocx, buildPdf, buildPdfOfPages, buildPptx, buildXlsx } from '../../../support/document-fixtures.ts';
import {
  buildCompoundDocument,
  buildDoc,
  integers,
  pptRecord,
  xlsRecord,
} from '../../../support/legacy-office-fixtures.ts';
import { buildZip } from '../../../support/packed-fixtures.ts';
import { test as base } from '../../../support/search-test.ts';

const test = base.extend({
  read: ({ library }, use) =>
    use(async (bytes, { mediaType = 'text/plain', ...limits } = {}) => {
      const path = library.absolute('file');
      writeFileSync(path, await bytes);
      const { words, ...result } = await readText({ path, mediaType }, { ...TEXT_LIMITS, ...limits });
      return { ...result, text: words.passages.map(({ text }) => text).join('') };
    }),
});
const whole = (text) => ({ outcome: 'read', text });
const wide = (text) => Buffer.from(text, 'utf16le');

test('PDF: every page, with broken words joined', async ({ read }) => {
  const pdf = buildPdf('Offer (März)\nThe deliv-\nery is free\fSecond page');
  expect(await read(pdf)).toEqual(whole('Offer (März)\nThe delivery is free\n\nSecond page'));
});

test('PDF: Japanese in a font that is not embedded', async ({ read }) => {
  const codes = iconv.encode('請求書', 'shift_jis').toString('hex');
  expect(await read(buildPdfOfPages([`BT /F3 12 Tf 64 700 Td <${codes}> Tj ET`]))).toEqual(whole('請求書'));
});

test('PDF: filled fields and comments', async ({ read }) => {
  const page = `/Annots [ << /Subtype /Widget /FT /Tx /T (city) /V (Lisbon) /Rect [0 0 99 20] >>
    << /Subtype /Text /Contents (Approved) /Rect [0 30 20 50] >> ]`;
  expect((await read(buildPdfOfPages([''], { page, trailer: '' }))).text.split('\n').sort()).toEqual([
    'Approved',
    'Lisbon',
  ]);
});

test('PDF: a wrong cross-reference table', async ({ read }) => {
  const pdf = buildPdf('Still here').toString('latin1').replace('1 0 obj', '% moved\n1 0 obj');
  expect(await read(Buffer.from(pdf, 'latin1'))).toEqual(whole('Still here'));
});

test('Word: split runs, tables, text boxes and notes, but nothing deleted', async ({ read }) => {
  const box = '<w:txbxContent><w:p><w:r><w:t>Box</w:t></w:r></w:p></w:txbxContent>';
  const docx = buildZip({
    'word/footnotes.xml': wide('\ufeff<x:p><x:t>脚注</x:t></x:p>'),
    'word/document.xml': `<w:body>
      <w:p><w:r><w:t>In</w:t></w:r><w:del><w:delText>gone</w:delText></w:del><w:r><w:t>voice</w:t><w:tab/>
        <w:instrText>PAGE</w:instrText><w:t>R&amp;D</w:t></w:r><mc:Choice>${box}</mc:Choice></w:p>
      <mc:Fallback>${box}</mc:Fallback><w:tbl><w:tc><w:p><w:t>Cell</w:t></w:p></w:tc></w:tbl></w:body>`,
  });
  expect(await read(docx)).toEqual(whole('Invoice\tR&D\nBox\nCell\n脚注'));
});

test('Excel: shared, inline and computed values, row by row', async ({ read }) => {
  const rows = [
    ['Nuts', 0.1 + 0.2],
    [4711, 'Nuts'],
  ];
  expect(await read(buildXlsx(rows))).toEqual(whole('Nuts\t0.3\n4711\tNuts\n\nPrices'));
  const xlsx = buildZip({
    'xl/workbook.xml': '<workbook/>',
    'xl/sharedStrings.xml': '<sst><si/><si><r><t>東</t></r><r><t>京</t></r><rPh><t>トウキョウ</t></rPh></si></sst>',
    'xl/worksheets/sheet1.xml': `<row><c t="s"><v>1</v></c><c t="s"/><c t="inlineStr"><is><t>a_x000D_b</t></is></c>
      <c t="str"><f>UPPER(A1)</f><v>007</v></c></row>`,
  });
  expect(await read(xlsx)).toEqual(whole('東京\ta b\t007'));
});

test('PowerPoint: slides in order', async ({ read }) => {
  const slides = Array.from({ length: 11 }, (_, index) => `Slide ${index}`);
  expect(await read(buildPptx(slides))).toEqual(whole(slides.join('\n')));
});

test('OpenDocument', async ({ read }) => {
  const content = '<text:h>Ti<text:span>tle</text:span></text:h><text:p>one<text:s/>two</text:p>';
  expect(await read(buildZip({ 'content.xml': content }))).toEqual(whole('Title\none two'));
});

test('RTF', async ({ read }) => {
  const rtf = String.raw`{\rtf1\ansi\ansicpg1251{\fonttbl{\f0 Arial;}}\f0 \'d1\'f7\'e5\'f2 \u26481?}`;
  expect(await read(rtf)).toEqual(whole('Счет 東'));
});

test('Word 97: pieces of both widths, without the instructions of fields', async ({ read }) => {
  const doc = buildDoc(['Caf\xe9 \x93open\x94\rsee \x13 HYPER', 'LINK x \x14東京\x15\x07end']);
  expect(await read(doc)).toEqual(whole('Café “open”\nsee 東京 end'));
});

test('Excel 97: a string cut across records, and every kind of cell', async ({ read }) => {
  const double = (value) => Buffer.from(new Float64Array([value]).buffer);
  let column = 0;
  const cell = (type, row, ...value) => xlsRecord(type, integers(2, row, 2 * column++, 0), ...value);
  const begin = (kind) => xlsRecord(0x809, integers(2, 0x600, kind), Buffer.alloc(12));
  const noFormula = Buffer.alloc(8);
  const narrow = (text) => Buffer.concat([integers(2, text.length), Buffer.from(`\0${text}`)]);
  const Workbook = Buffer.concat([
    begin(0x05),
    xlsRecord(0x85, integers(4, 0), integers(2, 0), Buffer.from('\x03\0Tab')),
    xlsRecord(0xfc, integers(4, 2, 2), integers(2, 5), integers(1, 8), integers(2, 1), Buffer.from('in ')),
    xlsRecord(0x3c, integers(1, 1), wide('東京'), integers(4, 0), narrow('next')),
    xlsRecord(0x0a),
    begin(0x10),
    cell(0xfd, 0, integers(4, 0)),
    cell(0xfd, 0, integers(4, 1)),
    cell(0x203, 1, double(1.25)),
    cell(0x27e, 1, integers(4, (1999 << 2) | 3)),
    cell(0xbd, 1, integers(4, 0x4000_0000), integers(2, 0), integers(4, (7 << 2) | 2), integers(2, 9)),
    cell(0x06, 2, double(42), noFormula),
    cell(0x06, 2, integers(2, 0, 0, 0, 0xffff), noFormula),
    xlsRecord(0x207, narrow('computed')),
    cell(0x204, 2, narrow('label')),
    xlsRecord(0x0a),
  ]);
  Workbook.writeUInt32LE(Workbook.indexOf(begin(0x10)), 24);
  expect(await read(buildCompoundDocument({ Workbook }))).toEqual(
    whole('in 東京\tnext\n1.25\t19.99\t2\t7\n42\tcomputed\tlabel\n\nTab'),
  );
});

test('PowerPoint 97: slides, but not their master', async ({ read }) => {
  const records = Buffer.concat([
    pptRecord(0x3f8, [pptRecord(0xfa8, Buffer.from('Click to edit'))]),
    pptRecord(0x3ee, [pptRecord(0xf00d, [pptRecord(0xfa8, Buffer.from('one\rtwo'))]), pptRecord(0xfa0, wide('東京'))]),
  ]);
  expect(await read(buildCompoundDocument({ 'PowerPoint Document': records }))).toEqual(whole('one\ntwo\n東京'));
});

test.for([
  ['utf-8', 'Grüße aus 東京'],
  ['utf-16le', '\ufeff請求書'],
  ['utf-16be', 'Without any byte-order mark: café'],
  ['windows-1252', 'Prix du café : 3 €'],
  ['windows-1251', 'Высылаем счет на оплату за поставку товара в этом месяце.'],
  ['shift_jis', '来月の請求書をお送りしますので、ご確認をお願いいたします。'],
  ['gbk', '请查收本月的发票和合同，如果有问题请与我们的财务部门联系。'],
])('text in %s', async ([charset, text], { read }) => {
  expect(await read(iconv.encode(text, charset))).toEqual(whole(text.replace('\ufeff', '')));
});

test('random bytes are no text, even if their first zero comes late, but fields parted by controls are', async ({
  read,
}) => {
  const late = Buffer.concat([noise(2000).filter((byte) => byte !== 0), noise(20_000, 1)]);
  expect(await read(late)).toEqual(whole(''));
  const fields = '8=FIX.4.4\x0135=D\x0155=ACME\x01'.repeat(1000);
  expect(await read(fields)).toEqual(whole(fields));
});

test('HTML: the title and what a reader sees, in the declared character set', async ({ read }) => {
  const html = '<meta charset="iso-8859-2"><title>Tytuł</title><style>p{}</style><p>Ł<b>ód</b>ź &amp; co<script>x';
  expect(await read(iconv.encode(html, 'iso-8859-2'))).toEqual(whole('Tytuł\nŁódź & co'));
  expect(await read(html)).toEqual(whole('Tytuł\nŁódź & co'));
  expect(await read('<i>only</i>', { mediaType: 'text/html' })).toEqual(whole('only'));
});

test('a password is told from damage', async ({ read }) => {
  const hash = `<${'ab'.repeat(32)}>`;
  const trailer = `/ID [<00> <00>] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O ${hash} /U ${hash} >>`;
  const protectedFiles = [
    buildPdfOfPages([''], { page: '', trailer }),
    buildDoc(['secret'], { encrypted: true }),
    buildCompoundDocument({ EncryptedPackage: Buffer.alloc(64) }),
    buildCompoundDocument({ Workbook: xlsRecord(0x2f) }),
    buildZip({ 'META-INF/manifest.xml': '<manifest:encryption-data/>' }),
  ];
  for (const file of protectedFiles) expect(await read(file)).toEqual({ outcome: 'password-needed', text: '' });
  for (const file of ['%PDF-1.4 cut off', 'PK\x03\x04', '\x01\0\0\0binary'])
    expect(await read(file)).toEqual(whole(''));
});

test('damage anywhere in a file ends in a result', async ({ read }) => {
  const files = [buildPdf('Some\nwords'), await buildDocx('Some words'), buildDoc(['Some words'])];
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...files), fc.nat(), fc.nat(255), async (file, position, byte) => {
      const damaged = Buffer.from(file);
      damaged[position % file.length] = byte;
      expect((await read(damaged)).outcome).not.toBe('unavailable');
    }),
  );
});

test('every reader stops at the character limit, and keeps what came before', async ({ read }) => {
  const text = 'first second third';
  const expected = { outcome: 'limit-passed', limit: '8 characters', text: expect.stringMatching(/^first se?$/) };
  for (const file of [text, `<html>${text}`, buildPdf(text), buildDocx(text), buildXlsx([[text]]), buildDoc([text])]) {
    expect(await read(file, { characters: 8 })).toEqual(expected);
  }
  expect(await read('just fits', { characters: 9 })).toEqual(whole('just fits'));
});

test('a reader that runs out of time keeps what it has', async ({ read }) => {
  const expected = { outcome: 'limit-passed', limit: '0 seconds', text: 'first' };
  expect(await read(buildPdf('first\fsecond'), { milliseconds: 0 })).toEqual(expected);
});

test('a zip bomb stops at the limit of unpacked data', async ({ read }) => {
  const bomb = Buffer.alloc(2 * 1024 * 1024, `<!--${' '.repeat(4000)}-->`);
  bomb.write('<w:t>before</w:t>');
  const expected = { outcome: 'limit-passed', limit: '1 MiB of unpacked data', text: 'before' };
  expect(await read(buildZip({ 'word/document.xml': bomb }), { unpackedBytes: 1024 * 1024 })).toEqual(expected);
});
