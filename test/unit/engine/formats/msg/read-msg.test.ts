import msgreader from '@kenjiuno/msgreader';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { bufferContent } from '../../../../../electron/engine/bytes/content.ts';
import { writeCompoundFile } from '../../../../../electron/engine/formats/compound-file/write-compound-file.ts';
import { integerProperty, textProperty, timeProperty } from '../../../../../electron/engine/formats/mapi/item.ts';
import { ID, TYPE } from '../../../../../electron/engine/formats/mapi/tags.ts';
import { readMsg } from '../../../../../electron/engine/formats/msg/read-msg.ts';
import { noise } from '../../../../support/blob-fixture.ts';
import {
  allowRefusal,
  ansiProperty,
  contentsOf,
  entryOffset,
  messageSpecs,
  overwritesOf,
  readItem,
  rtfProperty,
  storageOf,
  VARIED_MESSAGE,
} from '../../../../support/mapi-reading.ts';
import { recordingSink } from '../../../../support/mime-reading.ts';
import { binaryProperty, buildMsg } from '../../../../support/msg-fixture.ts';

const X500 = '/O=EXAMPLE/OU=FIRST/CN=RECIPIENTS/CN=SALES@HQ';
const messageOf = async (spec) => (await readItem(buildMsg(spec))).message;

test('a message gives its envelope and bodies', async () => {
  const spec = {
    subject: 'Offer 見積',
    messageId: '<1@example.com>',
    html: '<p>Héllo</p>',
    date: '2026-03-02T09:00:00.000Z',
  };
  const people = {
    from: 'Sales <sales@example.com>',
    to: ['A <a@example.com>', 'b@example.com'],
    cc: 'c@example.com',
    bcc: 'd@example.com',
  };
  expect(await messageOf({ ...spec, ...people, text: 'One\r\nTwo' })).toEqual({
    ...spec,
    from: { name: 'Sales', address: 'sales@example.com' },
    to: [
      { name: 'A', address: 'a@example.com' },
      { name: '', address: 'b@example.com' },
    ],
    cc: [{ name: '', address: 'c@example.com' }],
    bcc: [{ name: '', address: 'd@example.com' }],
    text: 'One\nTwo',
    htmlOnlyText: 'Héllo',
    fields: [],
  });
});

test('any message reads as it does in msgreader left to itself', async () => {
  await fc.assert(
    fc.asyncProperty(messageSpecs, async (spec) => {
      const file = buildMsg(spec);
      const stock = new msgreader.default(new Uint8Array(file));
      const { subject, body, recipients, attachments } = stock.getFileData();
      const { message, parts } = await readItem(file);
      expect([message.subject, message.text, message.to.map(({ name }) => name)]).toEqual([
        subject,
        body,
        recipients.map(({ name }) => name),
      ]);
      expect([subject, parts.length]).toEqual([spec.subject, attachments.length]);
      for (const [index, attachment] of attachments.entries()) {
        const { bytes } = parts[index];
        if (!attachment.innerMsgContent) expect(bytes.equals(stock.getAttachment(attachment).content)).toBe(true);
        else
          expect(new msgreader.default(new Uint8Array(bytes)).getFileData().subject).toBe(
            attachment.innerMsgContentFields.subject,
          );
      }
    }),
    { numRuns: 40 },
  );
});

describe('8-bit strings', () => {
  test.each([
    ['the code page of the message first', 'Счёт', 'cp1251', { codePage: 1251, locale: 1033, internetCodePage: 28591 }],
    ['then the locale', '見積書', 'cp932', { locale: 1041, internetCodePage: 65001 }],
    ['a locale whose script depends on the region', '報價單', 'cp950', { locale: 1028 }],
    ['then the ANSI page behind the internet code page', 'Счёт', 'cp1251', { internetCodePage: 20866 }],
    ['not a code page that is UTF-16', 'Zażółć', 'cp1250', { codePage: 1200, locale: 1045 }],
    ['UTF-8 where a converter wrote that', 'Größe', 'utf8', { codePage: 1252, internetCodePage: 65001 }],
    ['UTF-16 where a converter wrote that', 'Offer', 'utf16le', {}],
    ['Western without any hint', 'Größe', 'cp1252', {}],
  ])('follow %s', async (_, text, encoding, hints) => {
    const strings = (...ids) => ids.map((id) => ansiProperty(id, iconv.encode(text, encoding)));
    const inner = { properties: strings(ID.subject) };
    const { message, parts } = await readItem(
      buildMsg({
        properties: [
          ...strings(ID.subject, ID.body),
          ...Object.entries(hints).map(([hint, value]) => integerProperty(ID[hint], value)),
        ],
        recipients: [strings(ID.displayName)],
        attachments: [
          { bytes: 'x', properties: strings(ID.attachLongName) },
          { message: { attachments: [{ message: inner }] } },
        ],
      }),
    );
    const [grandchild] = (await readItem(parts[1].bytes)).parts;
    const inherited = (await readItem(grandchild.bytes)).message.subject;
    expect([message.subject, message.text, message.to[0].name, parts[0].name, inherited]).toEqual(Array(5).fill(text));
  });
});

describe('the sender behind an X.500 address', () => {
  const address = 'sales@example.com';
  test.each([
    ['its SMTP property', { properties: [textProperty(ID.senderSmtpAddress, address)] }, address],
    ['whom it was sent for', { properties: [textProperty(ID.representedSmtpAddress, address)] }, address],
    ['the headers', { properties: [textProperty(ID.transportHeaders, `From: Sales <${address}>\r\n`)] }, address],
    ['a recipient', { recipients: [[textProperty(ID.address, X500), textProperty(ID.smtpAddress, address)]] }, address],
    ['nowhere', {}, ''],
  ])('is found in %s', async (_, spec, expected) => {
    const { from } = await messageOf({ from: { name: 'Sales', address: X500 }, ...spec });
    expect(from).toEqual({ name: 'Sales', address: expected });
  });
});

test('a recipient keeps its kind beside flags, and never shows an X.500 address', async () => {
  const recipient = [
    integerProperty(ID.recipientType, 0x10000002),
    textProperty(ID.displayName, 'Sales'),
    textProperty(ID.address, X500),
  ];
  expect(await messageOf({ recipients: [recipient] })).toMatchObject({ to: [], cc: [{ name: 'Sales', address: '' }] });
});

test('the headers and the lists on display fill what the properties lack', async () => {
  const headers =
    'Subject: Offer\r\nTo: a@example.com\r\nMessage-ID: <1@x>\r\nDate: Mon, 2 Mar 2026 10:00:00 +0100\r\n';
  const properties = [textProperty(ID.transportHeaders, headers), textProperty(ID.displayCc, 'Sales; Legal')];
  expect(await messageOf({ properties })).toMatchObject({
    subject: 'Offer',
    to: [{ address: 'a@example.com' }],
    cc: [{ name: 'Sales' }, { name: 'Legal' }],
    messageId: '<1@x>',
    date: '2026-03-02T09:00:00.000Z',
  });
});

test('a time that means "none" gives way to the time of delivery', async () => {
  const properties = [timeProperty(ID.deliveryTime, Date.UTC(2026, 0))];
  expect((await messageOf({ date: '4501-01-01', properties })).date).toBe('2026-01-01T00:00:00.000Z');
});

test('stream names in lower case and strings of odd length are read', async () => {
  const file = writeCompoundFile(storageOf({ '__substg1.0_0037001f': Buffer.from('H\0i\0!') }));
  expect((await readItem(file)).message.subject).toBe('Hi');
});

const WRAPPED_HTML = rtfProperty("{\\rtf1\\ansicpg1251\\fromhtml1{\\*\\htmltag <p>}\\'e4\\'e0{\\*\\htmltag </p>}}");
const KOI8 = iconv.encode('<p>да</p>', 'koi8-r');

test.each([
  [
    'RTF alone',
    { properties: [rtfProperty('{\\rtf1 One\\par Two}')] },
    'One\nTwo',
    expect.stringMatching(/<p.*One.*<p.*Two/),
  ],
  ['HTML wrapped in RTF', { properties: [WRAPPED_HTML] }, 'да', '<p>да</p>'],
  ['the same beside plain text', { text: 'Plain', properties: [WRAPPED_HTML] }, 'Plain', '<p>да</p>'],
  [
    'HTML in the internet code page',
    { properties: [binaryProperty(ID.html, KOI8), integerProperty(ID.internetCodePage, 20866)] },
    'да',
    '<p>да</p>',
  ],
  ['HTML as a string', { properties: [textProperty(ID.html, '<p>да</p>')] }, 'да', '<p>да</p>'],
])('a body of %s', async (_, spec, text, html) => {
  expect(await messageOf(spec)).toMatchObject({ text, html });
});

describe('damage', () => {
  const attachments = [
    { name: 'a.bin', bytes: noise(5000, 1) },
    { name: 'b.bin', bytes: noise(5000, 2) },
  ];

  test('one attachment whose sectors loop does not lose the other', async () => {
    const file = buildMsg({ subject: 'Offer', attachments });
    const start = file.readInt32LE(entryOffset(file, '__substg1.0_37010102') + 116);
    file.writeInt32LE(start, 512 + 4 * (start + 1));
    const { message, parts, incomplete } = await readItem(file);
    expect(incomplete).toEqual([expect.stringContaining('loop'), expect.stringContaining('"a.bin" is incomplete')]);
    expect(parts).toMatchObject([{ bytes: noise(1024, 1), warnings: [incomplete[1]] }, attachments[1]]);
    expect(message.subject).toBe('Offer');
  });

  test('a file cut anywhere says so, and gives the attachments before the cut', async () => {
    const file = buildMsg({ subject: 'Offer', attachments });
    for (let length = 8; length < file.length - 512; length += 251) {
      const { incomplete } = await readItem(file.subarray(0, length)).catch((error) => ({
        incomplete: [error.message],
      }));
      expect(incomplete[0], `at ${length}`).toContain('cut short');
    }
    const { parts } = await readItem(file.subarray(0, file.indexOf(attachments[1].bytes)));
    expect(parts).toMatchObject([{ bytes: attachments[0].bytes }]);
  });

  test('an endless RTF body ends at the limit', async () => {
    const { incomplete } = await readItem(buildMsg({ properties: [rtfProperty(`{${'text '.repeat(1_000_001)}}`)] }));
    expect(incomplete).toEqual([expect.stringContaining('limit of 5 million characters')]);
  });

  test('an unreadable RTF body is reported', async () => {
    const properties = [{ id: ID.compressedRtf, type: TYPE.binary, value: noise(40) }];
    const { parts, incomplete } = await readItem(buildMsg({ properties, attachments }));
    expect([parts.length, incomplete]).toEqual([2, [expect.stringContaining('RTF is damaged')]]);
  });

  test.each([
    ['holds no Outlook item', bufferContent(writeCompoundFile(storageOf({ Workbook: 'x' })))],
    ['header is damaged', bufferContent(noise(1000))],
    ['limit of 512 MiB', { ...bufferContent(Buffer.alloc(0)), size: 2 ** 29 + 1 }],
  ])('a file is refused: %s', async (cause, content) => {
    await expect(readMsg(content, recordingSink().sink)).rejects.toThrow(cause);
  });

  test('a limit of the sink is let through', async () => {
    const sink = { ...recordingSink().sink, add: () => Promise.reject(new Error('too many parts')) };
    await expect(readMsg(bufferContent(buildMsg({ attachments })), sink)).rejects.toThrow('too many parts');
  });

  test('a mutated file is read or refused in plain words', async () => {
    const survives = async (bytes) => void (await contentsOf(bytes).catch(allowRefusal));
    await fc.assert(fc.asyncProperty(overwritesOf(buildMsg(VARIED_MESSAGE)), survives), { numRuns: 400 });
  });
});
