import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeWords } from '../../../../../electron/engine/formats/mime/header-fields.ts';
import { parseDate, parseHeaderBlock } from '../../../../../electron/engine/formats/mime/headers.ts';
import { readEml } from '../../../../support/mime-reading.ts';

const anyText = fc.string({ unit: 'grapheme', minLength: 1 });

test('reads the transport headers of an Outlook message', () => {
  const header = [
    'Microsoft Mail Internet Headers Version 2.0',
    'FROM: =?windows-1252?Q?Kancel=E1=9A=2C_Sales?= <sales@example.com>',
    'To: "Office, North" <north@example.com>, Team: one@example.com,',
    '\ttwo@example.com;',
    'To: Büro <buero@example.com>',
    'Cc: undisclosed-recipients:;',
    'Bcc: =?utf-7?Q?+AMQ-mter?= <aemter@example.com>',
    'Subject: Offer',
    ' for March',
    'Message-ID: <one@example.com>',
    'Date: Mon, 2 Mar 2026 10:30:00 +0100',
    '',
    'Subject: Not this',
  ];
  const { recipients, ...rest } = parseHeaderBlock(header.join('\r\n'));
  expect({ ...rest, to: recipients('to'), cc: recipients('cc'), bcc: recipients('bcc') }).toEqual({
    messageId: '<one@example.com>',
    sentTime: '2026-03-02T09:30:00.000Z',
    subject: 'Offer for March',
    from: { name: 'Kanceláš, Sales', address: 'sales@example.com' },
    to: [
      { name: 'Office, North', address: 'north@example.com' },
      { name: '', address: 'one@example.com' },
      { name: '', address: 'two@example.com' },
      { name: 'Büro', address: 'buero@example.com' },
    ],
    cc: [],
    bcc: [{ name: 'Ämter', address: 'aemter@example.com' }],
    date: '2026-03-02T09:30:00.000Z',
  });
});

test('what is absent is null, and a sender without an SMTP address has only a name', () => {
  expect(parseHeaderBlock('')).toMatchObject({ messageId: null, subject: null, from: null, date: null });
  expect(parseHeaderBlock('From: <Scanner>').from).toEqual({ name: 'Scanner', address: '' });
});

test.each([
  ['UTF-8, whatever the body is in', 'voil\xc3\xa0', 'koi8-r', 'voilà'],
  ["the body's character set", '\xc4\xc1', 'koi8-r', 'да'],
  ['Windows-1252 when nothing fits', 'Gr\xfc\xdfe \x80', 'us-ascii', 'Grüße €'],
  ['ISO-2022-JP', '\x1b$B$F$9$H\x1b(B', 'us-ascii', 'てすと'],
])('a raw subject is read as %s', async (_, raw, charset, subject) => {
  const { message } = await readEml(`Subject: ${raw}\nContent-Type: text/plain; charset=${charset}\n\n`);
  expect(message.subject).toBe(subject);
});

describe('encoded words', () => {
  test.each([
    ['a =?iso-8859-1?q?b_=E4?= c', 'a b ä c'],
    ['=?utf-8?B?4oI=?= =?UTF-8?Q?=AC?=', '€'],
    ['=?koi8-r?Q?=C4?=\t=?utf-8*de?Q?=C3=A4?=', 'дä'],
    ['=?utf-7?Q?+AMQ?= =?utf-7?Q?rger?=', 'Ärger'],
    ['=?iso-2022-jp?B?GyRCJUYbKEI=?= =?iso-2022-jp?B?GyRCJTkbKEI=?=', 'テス'],
    ['=?unknown-8bit?Q?Gr=FCn?=', 'Grün'],
    ['=?utf-8?Q?a=0D=0Ab?=', 'a b'],
    ['1 =? 2', '1 =? 2'],
  ])('%s', (header, text) => expect(decodeWords(header)).toBe(text));

  test('any text survives being split between any two bytes', () =>
    fc.assert(
      fc.property(anyText, fc.nat(), (text, split) => {
        const bytes = Buffer.from(text);
        const halves = [bytes.subarray(0, split % bytes.length), bytes.subarray(split % bytes.length)];
        expect(decodeWords(halves.map((half) => `=?utf-8?B?${half.toString('base64')}?=`).join(' '))).toBe(text);
      }),
    ));
});

describe('file names', () => {
  const nameIn = async (parameters) =>
    (await readEml(`Content-Disposition: attachment${parameters}\n\nx`)).parts[0].name;

  test.each([
    ['; filename="=?utf-8?Q?M=C3=A4rz?=\n =?utf-8?Q?.pdf?="', 'März.pdf'],
    ['; filename==?utf-8?B?w6QucGRm?=', 'ä.pdf'],
    ["; filename*=iso-8859-1'de'M%E4rz.pdf", 'März.pdf'],
    ['; filename*1*=%A4; filename*0*=utf-8\'\'%C3; filename*2="%20.pdf"', 'ä%20.pdf'],
    ['; filename*0="=?utf-8?B?w6Qu"; filename*1="cGRm?="', 'ä.pdf'],
    ['; filename="Marz.pdf"; filename*=utf-8\'\'M%C3%A4rz.pdf', 'März.pdf'],
    ["; filename*=''M%E4rz.pdf", 'März.pdf'],
    ['; filename="M\xc3\xa4rz.pdf"', 'März.pdf'],
    ['; filename="M\xe4rz.pdf"', 'März.pdf'],
    ['; filename="\x1b$B$"$$\x1b(B.pdf"', 'あい.pdf'],
    ['; FileName = Offer for March.pdf; size=3', 'Offer for March.pdf'],
    ['; size=3 filename="a.pdf"', 'a.pdf'],
    ['; filename="the "final" one.pdf"', 'the "final" one.pdf'],
    ['; filename="C:\\Temp\\a.pdf"', 'C:\\Temp\\a.pdf'],
    ['; filename="a.pdf', 'a.pdf'],
    ['; filename="=?utf-8?Q?a.pdf=00?="', 'a.pdf'],
    ['; filename=""\nContent-Type: application/pdf; name=a.pdf', 'a.pdf'],
    ['', ''],
  ])('%j', async (parameters, name) => expect(await nameIn(parameters)).toBe(name));

  test('any name survives RFC 2231 sections', () =>
    fc.assert(
      fc.asyncProperty(anyText, async (name) => {
        const escapes = Buffer.from(name).toString('hex').match(/../g);
        const sections = escapes.map((hex, index) => `;\n filename*${index}*=${index ? '' : "utf-8''"}%${hex}`);
        expect(await nameIn(sections.reverse().join(''))).toBe(name);
      }),
    ));

  test('any name survives quoting', () =>
    fc.assert(
      fc.asyncProperty(fc.string({ unit: fc.constantFrom(...'a "\\;=(') }), async (name) => {
        expect(await nameIn(`; filename="${name.replace(/["\\]/g, '\\$&')}"; size=1`)).toBe(name);
      }),
      { numRuns: 500 },
    ));
});

describe('dates', () => {
  test.each([
    '2 Mar 26 04:30 EST',
    'Mon, 02 Mar 2026 15:00:00 +0530 (IST)',
    'Monday, March 2, 2026 9:30 AM',
    'Mon Mar  2 09:30:00 2026',
    'Mon Mar 2 10:30:00 CET 2026',
    '2-Mar-2026 11:30:00 GMT+2',
    '2026-03-02T08:30:00.000-01:00',
    'Mon, 2 Mar 2026 9.30.00 UT',
  ])('%s', (header) => expect(parseDate(header)).toBe('2026-03-02T09:30:00.000Z'));

  test.each(['', 'soon', '31 Feb 2026 10:00 +0000', '2 Mar 2026 77:00', '2 Mar 999999 10:00'])(
    '%j is no date',
    (header) => expect(parseDate(header)).toBeNull(),
  );

  test('any time survives any zone', () =>
    fc.assert(
      fc.property(fc.nat(2 ** 32), fc.integer({ min: -12, max: 14 }), (seconds, hours) => {
        const zone = `${hours < 0 ? '-' : '+'}${String(Math.abs(hours)).padStart(2, '0')}00`;
        const header = new Date((seconds + hours * 3600) * 1000).toUTCString().replace('GMT', zone);
        expect(parseDate(header)).toBe(new Date(seconds * 1000).toISOString());
      }),
    ));
});
