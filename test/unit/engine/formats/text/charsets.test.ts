import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decodeText } from '../../../../../electron/engine/formats/text/charsets.ts';

test.each([
  [1252, '\x80\xe4', '€ä'],
  [1251, '\xe4\xe0', 'да'],
  [932, '\x82\xa0', 'あ'],
  [936, '\xd6\xd0', '中'],
  [949, '\xc7\xd1', '한'],
  [950, '\xa4\xa4', '中'],
  [20866, '\xc4\xc1', 'да'],
  [28592, '\xb1', 'ą'],
  [28591, '\x80', '€'],
  [1200, 'a\0', 'a'],
  [65000, '+AMQ-', 'Ä'],
  [50220, '\x1b$B$"\x1b(Ba', 'あa'],
  [50221, '\x1b(I1\x1b(Ba', 'ｱa'],
  [50222, '\x0e1\x0fa', 'ｱa'],
  ['ISO-2022-JP-2', '\x1b$(D0!\x1b(B', '丂'],
  ['iso-2022-kr', '\x1b$)C\x0eGQ\x0f!', '한!'],
  ['unicode-1-1-utf-7', '+AMQ-', 'Ä'],
  ['ks_c_5601-1987', '\xc7\xd1', '한'],
  ['x-sjis', '\x82\xa0', 'あ'],
  ['ISO_8859-1:1987', '\x93', '“'],
  ['us-ascii', '\xc3\xa4', 'ä'],
  ['utf-8', 'Gr\xfcn', 'Grün'],
  ['utf-8', '\xc3\xa4\xc3', 'ä\ufffd'],
  ['koi8-r', '\xef\xbb\xbf\xc3\xa4', 'ä'],
  ['base64', 'abc', 'abc'],
  ['constructor', 'abc', 'abc'],
  [12345, 'Gr\xfcn', 'Grün'],
  [undefined, '\xfe\xff\0a', 'a'],
])('%s: %j', (charset, bytes, text) => {
  expect(decodeText(Buffer.from(bytes, 'latin1'), charset)).toBe(text);
});

test.each([
  ['utf-8', 'Grüße'],
  ['utf-16le', 'Grüße aus dem Büro'],
  ['windows-1252', 'Größe und Maße für März'],
  ['windows-1251', 'Добрый день! Во вложении счёт на оплату и договор на поставку товара.'],
  ['shift_jis', 'お世話になっております。請求書を添付いたしますので、ご確認ください。'],
  ['gbk', '您好，附件是这个月的发票和合同，请查收。如果有问题，请和我们联系。'],
])('detects %s', (charset, text) => {
  expect(decodeText(iconv.encode(text, charset), undefined)).toBe(text);
});

test('any bytes decode to text of bounded length', () =>
  fc.assert(
    fc.property(
      fc.uint8Array({ size: 'medium' }),
      fc.oneof(fc.constantFrom(undefined, 50220, 50225, 65000, 1200, 1201, 12000), fc.string(), fc.nat(66000)),
      (bytes, charset) => {
        expect(decodeText(Buffer.from(bytes), charset).length).toBeLessThanOrEqual(2 * bytes.length);
      },
    ),
    { numRuns: 1000 },
  ));
