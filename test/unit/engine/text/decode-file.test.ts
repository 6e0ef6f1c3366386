import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decodeRoughly, decodeTextFile } from '../../../../electron/engine/text/decode-file.ts';
import { CUSTOMERS, customerList } from '../../../support/name-lists.ts';

const decode = async (bytes, sentAs?) => (await decodeTextFile(bytes, async () => sentAs)).text;

test.each(CUSTOMERS)('a list in %s: %s', async (charset, names) => {
  const { text, bytes } = customerList(names, charset);
  expect(await decode(bytes)).toBe(text);
});

test.each([
  '£5 or €6',
  'It’s “fine” – really…',
  '25°C, 3 m³',
  'Zoë',
  'è',
  'ÄÖÜ äöüß',
  'Ærø',
  '«\u00a0Oui\u00a0»',
  'Nº 5',
])('a few Western signs stay Western: %s', async (text) => {
  expect(await decode(iconv.encode(text, 'windows-1252'))).toBe(text);
});

test('a name that differs only far down the list still counts', async () => {
  const german = Array.from({ length: 400 }, (_, row) => `Müller${row.toString(26).replace(/\d/g, 'n')}`);
  const text = [...german, 'Paweł Wiśniewski'].join('\n');
  expect(await decode(iconv.encode(text, 'windows-1250'))).toBe(text);
});

test.each([
  ['HTML', '<meta http-equiv="Content-Type" content="text/html; charset=windows-1250"><p>Jerič'],
  ['XML', '<?xml version="1.0" encoding="windows-1250"?><name>Jerič</name>'],
  ['a vCard', 'BEGIN:VCARD\r\nVERSION:2.1\r\nN;LANGUAGE=sl;CHARSET=windows-1250:Jerič\r\nEND:VCARD'],
])('%s declares what the bytes cannot show', async (_, text) => {
  expect(await decode(iconv.encode(text, 'windows-1250'))).toBe(text);
  expect(await decode(Buffer.from(text))).toBe(text);
});

test.each([
  ['windows-1250', 'Jerič'],
  ['iso-8859-3', 'Ġużeppi Ħili'],
  ['utf-16le', 'Иванов'],
  ['utf-16be', '請求書'],
  ['utf-7', 'Иванов'],
])('the message around a file declares %s', async (charset, text) => {
  expect(await decode(iconv.encode(text, charset), charset)).toBe(text);
});

test('a rough reading guesses no code page, but does not take Russian in UTF-16 for control characters', async () => {
  const roughly = (charset) => decodeRoughly(iconv.encode('<p>Иванов', charset), async () => charset);
  expect(await roughly('windows-1251')).toBe('<p>Èâàíîâ');
  expect(await roughly('utf-16le')).toBe('<p>Иванов');
});

test.each(['us-ascii', 'utf-8', 'iso-8859-1', 'koi8-r', 'nonsense'])(
  'a wrong label, %s, is overruled',
  async (label) => {
    const { text, bytes } = customerList('Сергей Иванов,Мария Петрова,Ольга Кузнецова', 'windows-1251');
    expect(await decode(bytes, label)).toBe(text);
  },
);

test.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])('a byte-order mark shows %s', async (charset) => {
  expect(await decode(iconv.encode('Łódź 東京', charset, { addBOM: true }), 'koi8-r')).toBe('Łódź 東京');
});
