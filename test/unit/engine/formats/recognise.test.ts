import CFB from 'cfb';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bufferContent } from '../../../../electron/engine/bytes/content.ts';
import { recognise } from '../../../../electron/engine/formats/recognise.ts';
import { MIB, noise } from '../../../support/blob-fixture.ts';
import { buildPdf } from '../../../support/document-fixtures.ts';
import { buildEml, buildMbox, multipart } from '../../../support/eml-fixture.ts';
import { mutationsOf } from '../../../support/mime-reading.ts';
import { buildMsg } from '../../../support/msg-fixture.ts';
import { buildZip } from '../../../support/packed-fixtures.ts';

const EML = buildEml();
const FROM = 'From accounts@example.com Mon Mar  2 09:30:00 2026\n';
const WEB_PAGE = `From: <Saved by Blink>\nSubject: Prices\nMIME-Version: 1.0\n${multipart('related', ['\r\nx'])}`;

const formatOf = (bytes, name = '', mediaType = undefined) =>
  recognise(bufferContent(Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes, 'latin1')), { name, mediaType });

async function verdict(bytes, name, mediaType) {
  const { kind, extension } = await formatOf(bytes, name, mediaType);
  return `${kind} ${extension}`;
}

function compoundFile(stream) {
  const file = CFB.utils.cfb_new();
  CFB.utils.cfb_add(file, stream, Buffer.from('x'));
  return Buffer.from(CFB.write(file, { type: 'buffer' }));
}

const zipOf = (name, bytes = 'x') => buildZip([{ name, bytes, isStored: true }]);

describe('content outweighs the name', () => {
  test.each([
    ['message eml', 'mail', EML],
    ['message eml', 'mail behind a mark and empty lines', `\xef\xbb\xbf\r\n\r\n${EML}`],
    ['message eml', 'mail in UTF-16', Buffer.from(`\ufeff${EML}`, 'utf16le')],
    ['message eml', 'mail with a very long header', `${'Received: from a by b\n'.repeat(3000)}${EML}`],
    ['message eml', 'the barest mail', 'From: a@example.com\nTo: b@example.com\nSubject: c\n\nText'],
    ['message eml', 'one message behind a From line', FROM + EML],
    [
      'message eml',
      'such a message with a mailbox attached',
      `${FROM}From: a@example.com\n${multipart('mixed', [`\r\n${buildMbox([EML, EML])}`])}`,
    ],
    ['message emlx', "Apple Mail's file", `${EML.length}\n${EML}`],
    ['message msg', "Outlook's file", buildMsg({ subject: 'a' })],
    ['message dat', 'TNEF', 'x\x9f>"\0\0'],
    ['mailbox mbox', 'two messages', buildMbox([EML, EML])],
    ['mailbox mbox', 'two messages, the first large', buildMbox([buildEml({ text: 'a'.repeat(3 * MIB) }), EML])],
    ['mailbox pst', 'a PST', '!BDN\0\0\0\0SM'],
    ['mailbox ost', 'an OST', '!BDN\0\0\0\0SO'],
    ['file pdf', 'a PDF', buildPdf('a')],
    ['file png', 'a PNG', '\x89PNG\r\n\x1a\n'],
    ['file doc', "Word's file", compoundFile('WordDocument')],
    ['file xls', "Excel's file", compoundFile('Workbook')],
  ])('%s: %s', async (expected, _, bytes) => {
    for (const name of ['', 'a.txt', 'a.msg', 'a.eml', 'a.pdf']) expect(await verdict(bytes, name)).toBe(expected);
  });
});

test.each([
  ['a memo', 'From: Accounts\nTo: All staff\nDate: Monday\nSubject: Lunch\n\nText'],
  [
    'mail that Outlook saved as text',
    'From:\ta@example.com\nSent:\tMonday\nTo:\tb@example.com\nSubject:\tLunch\n\nText',
  ],
  ['a letter', 'From Monday on we open at 9:30.\n\nFrom 2026 on, at 10:00.\n'],
  ['HTTP headers', 'Date: Mon, 2 Mar 2026 09:30:00 GMT\nContent-Type: text/html\nServer: a\n\nText'],
  ['settings', 'from: a@example.com\nreceived: 3\nretries: 2\n'],
  ['notes that quote mail', `Notes\n\n${EML}`],
  ['numbers', '12\n13\n'],
])('%s stays a file', async (_, text) => expect(await verdict(text, 'a.txt')).toBe('file txt'));

test.each([
  ['message msg', noise(600), 'a.MSG'],
  ['message msg', '', 'a.msg'],
  ['message msg', buildMsg().subarray(0, 300), 'a.msg'],
  ['message oft', buildMsg({ subject: 'a' }), 'a.oft'],
  ['message eml', 'Subject: a\n\nText', 'a.eml'],
  ['message eml', '\nText', '', 'message/rfc822'],
  ['mailbox mbox', FROM + EML, 'a.mbox'],
  ['mailbox mbox', `the end of a lost message\n\n${FROM}${EML}`, 'a.mbox'],
  ['mailbox pst', noise(600), 'a.pst'],
  ['file txt', FROM + EML, 'a.patch'],
  ['file mht', WEB_PAGE, 'a.mhtml'],
  ['file mht', WEB_PAGE, 'a.doc'],
  ['message eml', WEB_PAGE, 'a.eml'],
  ['message eml', EML, 'a.mht'],
  ['file txt', EML.subarray(0, EML.indexOf('\r\n\r\n')), '', 'text/rfc822-headers'],
  ['file csv', 'a,b\n', 'a.csv', 'application/vnd.ms-excel'],
  ['file ics', 'BEGIN:VCALENDAR\n', '', 'text/plain'],
  ['file html', '<p>a</p>', '', 'text/html'],
  ['file p7s', noise(600), '', 'application/x-pkcs7-signature'],
  ['file bin', noise(600), 'a.unheard'],
])('where content leaves doubt: %s (case %#)', async (expected, bytes, name, mediaType = undefined) => {
  expect(await verdict(bytes, name, mediaType)).toBe(expected);
});

test('tells the kinds of ZIP apart', async () => {
  const word = zipOf('word/document.xml');
  expect(await formatOf(word, 'a.xlsx')).toMatchObject({
    extension: 'docx',
    mediaType: expect.stringContaining('wordprocessingml'),
  });
  expect(await verdict(word, 'a.docm')).toBe('file docm');
  expect(await verdict(zipOf('a.docx', word), 'a.pdf')).toBe('file zip');
  expect(await verdict(zipOf('mimetype', Buffer.from('application/vnd.oasis.opendocument.text')))).toBe('file odt');
});

describe('certainty', () => {
  test.each([
    [true, buildPdf('a')],
    [true, 'A sentence that is long enough to be sure of.'],
    [true, Buffer.from('請求書を添付いたしますので、ご確認ください。')],
    [true, Buffer.from('\ufeffA short sentence.', 'utf16le')],
    [true, 'Gr\xfc\xdfe aus dem B\xfcro. '.repeat(5)],
    [false, 'Too short'],
    [false, ''],
    [false, Buffer.concat([Buffer.from([0xff, 0xfe]), noise(200)])],
    [false, Buffer.concat([noise(16), Buffer.from('Text behind a block that a wrong IV has spoilt.')])],
  ])('is %s for case %#', async (certain, bytes) => {
    expect(await formatOf(bytes, 'a.pdf')).toMatchObject({ kind: 'file', certain });
  });

  test('random bytes never pass', async () => {
    const bytes = noise(MIB);
    for (let start = 0; start < 20_000; start++) {
      const format = await formatOf(bytes.subarray(start * 16, start * 16 + (start % 300)));
      expect(format.kind === 'file' && !format.certain).toBe(true);
    }
  });
});

test('anything mutated still gets an answer', async () => {
  const samples = [
    buildMbox([EML, EML]),
    buildMsg({ subject: 'a' }),
    compoundFile('Workbook'),
    zipOf('xl/workbook.xml'),
  ];
  await fc.assert(
    fc.asyncProperty(fc.oneof(...samples.map(mutationsOf)), fc.constantFrom('', 'a.mbox'), async (bytes, name) => {
      expect(await verdict(bytes, name)).toMatch(/^(file|message|mailbox) \w+$/);
    }),
    { numRuns: 1000 },
  );
});
