import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { integerProperty, textProperty, timeProperty } from '../../../../electron/engine/formats/mapi/item.ts';
import { ID } from '../../../../electron/engine/formats/mapi/tags.ts';
import { attachmentPart, base64Part, buildEml, multipart } from '../../../support/eml-fixture.ts';
import { ansiProperty, readItem, rtfProperty } from '../../../support/mapi-reading.ts';
import { readEml } from '../../../support/mime-reading.ts';
import { buildMsg } from '../../../support/msg-fixture.ts';

const PARTS = multipart('mixed', ['\r\nText', attachmentPart({ name: 'a.pdf', bytes: 'ABC' })], 'b').split('\r\n\r\n');
const BODY = PARTS.slice(1).join('\r\n\r\n');

test.each([
  ...['multipart/*', 'multipart', 'Multipart/', 'multipart / mixed', '(odd) multipart/mixed', 'mixed', ''].map(
    (type) => [`Content-Type: ${type}; boundary=b`, BODY],
  ),
  ['Content-Type: multipart/*', BODY],
  ['Subject: No type', `This is a multi-part message in MIME format.\r\n${BODY}`],
  ['Content-Type: multipart/mixed; boundary=b\r\nContent-Transfer-Encoding: base64', BODY],
  ['Content-Type: multipart/mixed; boundary=b\r\nContent-Transfer-Encoding: base64', btoa(BODY)],
])('finds the parts under %j', async (header, body) => {
  const typed = body.replace('--b\r\n\r\n', '--b\r\nContent-Type: text/plain\r\n\r\n');
  const { files, message, incomplete } = await readEml(`${header}\r\n\r\n${typed}`);
  expect([files, message.text, incomplete]).toEqual([[['a.pdf', 'ABC']], 'Text', []]);
});

test('a nameless part of type image/* is no text', async () => {
  const { files, message } = await readEml(multipart('mixed', [base64Part(['Content-Type: image/*'], 'GIF89a')]));
  expect([files, message.text]).toEqual([[['', 'GIF89a']], '']);
});

test.each([
  ['X-Mozilla-External-Attachment-URL: file:///C:/Saved/a.pdf', 'a.pdf', 'a.pdf.txt', 'file:///C:/Saved/a.pdf'],
  ['X-Mozilla-External-Attachment-URL: https://example.com/a.pdf', 'a.pdf', 'a.pdf.url', 'https://example.com/a.pdf'],
  ['Content-Type: text/x-moz-deleted', 'Deleted: a.pdf', 'a.pdf.txt', 'was deleted'],
  ['Content-Type: message/external-body; URL="https://example.com/ a.pdf"', 'a.pdf', 'a.pdf.url', 'com/a.pdf'],
])('a part with %j is a link', async (field, given, name, note) => {
  const part = `${field}\r\nContent-Disposition: inline; filename="${given}"\r\n\r\nYou deleted an attachment.`;
  expect((await readEml(multipart('mixed', [part]))).parts).toMatchObject([
    { name, isLink: true, warnings: [expect.stringContaining(note)] },
  ]);
});

test('yEnc in a body is named', async () => {
  const { incomplete } = await readEml('Subject: a\n\n=ybegin line=128 size=3 name=a.pdf\nklm\n=yend size=3\n');
  expect(incomplete).toEqual([expect.stringContaining('yEnc')]);
});

const RECEIVED = 'Received: from a.example.com (192.0.2.1) by b.example.org';
test.each([
  `${RECEIVED}; Thu, 28 Oct 2004 17:00:38 -0400 (EDT)\n${RECEIVED}; Mon, 1 Jan 2001 00:00:00 +0000`,
  `${RECEIVED}\n${RECEIVED} id 12\n 28 Oct 2004 21:00:38 -0000`,
  `Date: soon\n${RECEIVED}; 2004-10-28 21:00:38`,
  'Delivery-Date: Thu, 28 Oct 2004 21:00:38 +0000',
  `Date: 28 Oct 2004 21:00:38 +0000\n${RECEIVED}; 29 Oct 2004 08:00:00 +0000`,
])('finds the date in %j', async (header) => {
  expect((await readEml(`${header}\n\nText`)).message.date).toBe('2004-10-28T21:00:38.000Z');
});

const DESK = { name: 'Front Desk', address: 'desk@example.com' };
const DIRECTOR = { name: 'Director', address: 'director@example.com' };
const HEADER = 'From: Director <director@example.com>\r\nSender: Front Desk <desk@example.com>\r\n\r\n';
const represented = ({ name, address }) => [
  textProperty(ID.representedName, name),
  textProperty(ID.representedAddress, address),
];
const msgMessage = async (spec) => (await readItem(buildMsg(spec))).message;

test('an Outlook item prefers its own time of delivery to a Received field', async () => {
  const headers = textProperty(ID.transportHeaders, `${RECEIVED}; 28 Oct 2004 21:00:38 +0000`);
  const delivered = timeProperty(ID.deliveryTime, Date.UTC(2004, 9, 29));
  expect((await msgMessage({ properties: [headers] })).date).toBe('2004-10-28T21:00:38.000Z');
  expect((await msgMessage({ properties: [headers, delivered] })).date).toBe('2004-10-29T00:00:00.000Z');
});

test('mail sent on behalf names both people', async () => {
  const headers = textProperty(ID.transportHeaders, HEADER);
  const messages = [
    (await readEml(HEADER)).message,
    await msgMessage({ from: DESK, properties: represented(DIRECTOR) }),
    await msgMessage({ from: DESK, properties: [headers] }),
    await msgMessage({ from: DESK, properties: [headers, ...represented({ ...DIRECTOR, address: '/O=X/CN=D' })] }),
  ];
  for (const { onBehalf } of messages) expect(onBehalf).toEqual({ by: DESK, of: DIRECTOR });
  const alone = await msgMessage({
    from: DESK,
    properties: represented({ name: 'Desk', address: 'DESK@example.com' }),
  });
  expect(alone.onBehalf).toBeUndefined();
});

test('the lines that only the HTML has are kept for search', async () => {
  const [text, html] = ['Hello. View this as HTML.', '<p>Hello</p><p>Booking 58213</p>'];
  const messages = [
    (await readEml(buildEml({ text, html }))).message,
    await msgMessage({ text, html }),
    await msgMessage({ text, properties: [rtfProperty('{\\rtf1\\fromhtml1{\\*\\htmltag <p>}Booking 58213}')] }),
  ];
  for (const message of messages) expect(message).toMatchObject({ text, htmlOnlyText: 'Booking 58213' });
  expect(
    (await readEml(buildEml({ text: 'Hello, *you*', html: 'Hello <b>you' }))).message.htmlOnlyText,
  ).toBeUndefined();
});

const LEGACY_TEXTS = [
  ['gbk', '报价', '请查收本月的报价单，如有问题请尽快与我们联系，谢谢您的合作。'],
  ['shift_jis', '見積', 'いつもお世話になっております。今月の見積書をお送りしますので、ご確認ください。'],
  ['windows-1251', 'Счёт', 'Добрый день! Направляем вам счёт за поставку товара, просим оплатить его до конца месяца.'],
];

test.each(LEGACY_TEXTS)('short strings in %s are read as the body is', async (charset, word, text) => {
  const encoded = (string) => iconv.encode(string, charset);
  const subject = ansiProperty(ID.subject, encoded(word));
  const attachments = [
    { bytes: 'x', properties: [ansiProperty(ID.attachLongName, encoded(`2026-03 Contract ${word}.pdf`))] },
    { message: { properties: [subject] } },
  ];
  for (const tag of [[], [integerProperty(ID.codePage, 65001)], [integerProperty(ID.internetCodePage, 65001)]]) {
    const properties = [subject, ansiProperty(ID.body, encoded(text)), ...tag];
    const { message, parts } = await readItem(buildMsg({ properties, attachments }));
    expect([message.subject, message.text]).toEqual([word, text]);
    expect(parts.map(({ name }) => name)).toEqual([`2026-03 Contract ${word}.pdf`, `${word}.msg`]);
  }

  const parts = [`Content-Type: text/plain; charset=utf-8\n\n${text}`, `Content-Type: a/b; name="${word}.pdf"\n\nx`];
  const { message, files } = await readEml(encoded(`Subject: ${word}\n${multipart('mixed', parts)}`));
  expect([message.subject, files[0][0]]).toEqual([word, `${word}.pdf`]);
});
