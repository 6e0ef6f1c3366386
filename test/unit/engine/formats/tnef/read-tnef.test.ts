import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { textProperty, timeProperty } from '../../../../../electron/engine/formats/mapi/item.ts';
import { ID, MULTIPLE, TYPE } from '../../../../../electron/engine/formats/mapi/tags.ts';
import { readTnef } from '../../../../../electron/engine/formats/tnef/read-tnef.ts';
import { noise } from '../../../../support/blob-fixture.ts';
import {
  allowRefusal,
  contentsOf,
  messageSpecs,
  nested,
  overwritesOf,
  readItem,
  VARIED_MESSAGE,
} from '../../../../support/mapi-reading.ts';
import { mutationsOf } from '../../../../support/mime-reading.ts';
import { binaryProperty, buildMsg, words16, words32 } from '../../../../support/msg-fixture.ts';
import { attribute, buildTnef, propertyList, tnefStream } from '../../../../support/tnef-fixture.ts';

const read = (bytes) => readItem(bytes, readTnef);
const attachment = (title, data, ...properties) =>
  Buffer.concat([
    attribute('attachmentStart'),
    attribute('attachmentTitle', `${title}\0`),
    attribute('attachmentData', data),
    ...(properties.length > 0 ? [attribute('attachmentProperties', propertyList(properties))] : []),
  ]);
const FIRST = attachment('a.txt', 'first');
const SECOND = attachment('b.txt', 'second');

test('any message holds the same as TNEF and as .msg, at every depth', async () => {
  await fc.assert(
    fc.asyncProperty(messageSpecs, async (spec) => {
      expect(await contentsOf(buildTnef(spec), readTnef)).toEqual(await contentsOf(buildMsg(spec)));
    }),
    { numRuns: 40, examples: [[VARIED_MESSAGE]] },
  );
});

test('attributes from before MAPI are read in the code page of the file', async () => {
  const russian = iconv.encode('Счёт\0', 'cp1251');
  const address = Buffer.from('SMTP:sales@example.com\0');
  const { message, files } = await read(
    tnefStream(
      attribute('codePage', words32(1251, 0)),
      attribute('messageClass', 'IPM.Microsoft Mail.Note\0'),
      attribute('subject', russian),
      attribute('body', russian),
      attribute('sent', words16(2026, 3, 2, 9, 0, 0, 1)),
      attribute('from', Buffer.concat([words16(4, 0, russian.length, address.length), russian, address])),
      attribute('attachmentStart'),
      attribute('attachmentData', 'data before name'),
      attribute('attachmentTitle', russian),
    ),
  );
  const from = { name: 'Счёт', address: 'sales@example.com' };
  expect(message).toMatchObject({ subject: 'Счёт', text: 'Счёт', from, date: '2026-03-02T09:00:00.000Z', fields: [] });
  expect(files).toEqual([['Счёт', 'data before name']]);
});

test('MAPI properties give the long name, the real data and the exact time', async () => {
  const shorts = { id: 0x6000, type: TYPE.short | MULTIPLE, value: words16(1, 2, 3) };
  const { message, files } = await read(
    tnefStream(
      attribute('messageProperties', propertyList([shorts, timeProperty(ID.submitTime, Date.UTC(2026, 0))])),
      attribute('sent', words16(2026, 1, 1, 3, 0, 0, 4)),
      attachment(
        'PRICEL~1.XLS',
        'stand-in',
        textProperty(ID.attachLongName, 'Price list.xlsx'),
        binaryProperty(ID.attachData, 'real'),
      ),
      attachment('b.txt', 'kept', binaryProperty(ID.attachData, '')),
    ),
  );
  expect(message.date).toBe('2026-01-01T00:00:00.000Z');
  expect(Object.fromEntries(files)).toEqual({ 'Price list.xlsx': 'real', 'b.txt': 'kept' });
});

test.each([
  ['a wrong checksum', tnefStream(FIRST.subarray(0, -2), words16(1), SECOND)],
  ['a line end after the last attribute', tnefStream(FIRST, SECOND, Buffer.from('\r\n'))],
  ['padding', tnefStream(FIRST, SECOND, Buffer.alloc(100))],
])('%s is no fault', async (_, bytes) => {
  const { files, incomplete } = await read(bytes);
  expect([Object.fromEntries(files), incomplete]).toEqual([{ 'a.txt': 'first', 'b.txt': 'second' }, []]);
});

describe('damage', () => {
  test.each([
    ['garbage between attributes', Buffer.from('garbage')],
    ['an attribute of impossible length', Buffer.concat([Buffer.of(1), words32(0x18004, 0xfffffff0)])],
    ['a list of impossible length', attribute('messageProperties', words32(0xfffffff0, 0))],
    ['a property of unknown type', attribute('messageProperties', words32(1, 0x00370999, 0))],
  ])('%s is reported and loses no attachment', async (_, spoilt) => {
    const { files, incomplete } = await read(tnefStream(FIRST, spoilt, SECOND));
    expect([files.length, incomplete]).toEqual([2, [expect.stringContaining('damaged')]]);
  });

  test('a cut file gives what came before, and marks the attachment that was cut', async () => {
    const { parts, incomplete } = await read(tnefStream(FIRST, attachment('b.bin', noise(900))).subarray(0, -402));
    expect(incomplete[0]).toContain('cut short');
    expect(parts).toMatchObject([
      { name: 'a.txt' },
      { bytes: noise(500), warnings: [expect.stringContaining('incomplete')] },
    ]);
  });

  test('a damaged attached message stays TNEF', async () => {
    const inner = tnefStream(FIRST).subarray(0, -5);
    const object = { id: ID.attachData, type: TYPE.object, value: Buffer.concat([Buffer.alloc(16), inner]) };
    expect((await read(tnefStream(attachment('Inner', 'stand-in', object)))).parts).toMatchObject([{ bytes: inner }]);
  });

  test('endless nesting is converted only as deep as it can be unpacked', async () => {
    const [{ name, bytes }] = (await read(buildTnef(nested(100)))).parts;
    expect([name, bytes.includes(words32(0x223e9f78))]).toEqual(['FW.msg', true]);
  });

  test('endless attributes end at the limit', async () => {
    const subject = attribute('subject', 'x');
    const { files, incomplete } = await read(tnefStream(FIRST, Buffer.alloc(subject.length * 400_000, subject)));
    expect([files.length, incomplete]).toEqual([1, [expect.stringContaining('limit of 300,000 properties')]]);
  });

  test('a mutated file is read or refused in plain words', async () => {
    const sample = buildTnef({ ...VARIED_MESSAGE, attachments: VARIED_MESSAGE.attachments.slice(1) });
    const survives = async (bytes) => void (await contentsOf(bytes, readTnef).catch(allowRefusal));
    await fc.assert(fc.asyncProperty(fc.oneof(overwritesOf(sample), mutationsOf(sample)), survives), { numRuns: 400 });
  });
});
