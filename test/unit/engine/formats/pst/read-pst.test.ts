import { openPst } from '@hiraokahypertools/pst-extractor';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { bufferContent } from '../../../../../electron/engine/bytes/content.ts';
import { integerProperty } from '../../../../../electron/engine/formats/mapi/item.ts';
import { ID } from '../../../../../electron/engine/formats/mapi/tags.ts';
import { decodeBlock, ENCODING } from '../../../../../electron/engine/formats/pst/encoding.ts';
import { readPst } from '../../../../../electron/engine/formats/pst/read-pst.ts';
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
import { buildMsg, words16, words32 } from '../../../../support/msg-fixture.ts';
import { buildPst } from '../../../../support/pst-fixture.ts';

const VARIANTS = ['ansi', 'unicode', 'ost'];
const numbered = (length) => Array.from({ length }, (_, index) => ({ subject: `Message ${index + 1}` }));

async function read(file, stored = new Set()) {
  const entries = [];
  for await (const entry of readPst(Buffer.isBuffer(file) ? bufferContent(file) : file, stored)) entries.push(entry);
  const messages = entries.filter((entry) => entry.bytes);
  const items = await Promise.all(messages.map(({ bytes }) => readItem(bytes)));
  const subjects = items.map(({ message }) => message.subject);
  return { messages, items, subjects, problems: entries.flatMap((entry) => entry.problem ?? []) };
}

describe.each(VARIANTS)('the %s layout', (variant) => {
  test('gives each message as the .msg that it would be, in any encoding', async () => {
    const encodings = fc.constantFrom('none', 'permute', 'cyclic');
    await fc.assert(
      fc.asyncProperty(messageSpecs, encodings, async (spec, encoding) => {
        const { messages, problems } = await read(buildPst({ variant, encoding, messages: [spec] }));
        expect([await contentsOf(messages[0].bytes), problems]).toEqual([await contentsOf(buildMsg(spec)), []]);
      }),
      { numRuns: 20, examples: [[VARIED_MESSAGE, 'permute']] },
    );
  });

  test('holds what takes trees of blocks, subnodes and properties, and heaps of many pages', async () => {
    const spec = {
      to: Array.from({ length: 1500 }, (_, index) => `Desk ${index} <desk${index}@example.com>`),
      properties: Array.from({ length: 300 }, (_, index) => integerProperty(0x6000 + index, index)),
      attachments: Array.from({ length: 50 }, (_, index) => ({
        name: `${index}`,
        bytes: noise(index ? 9 : 3_000_000),
      })),
    };
    const { messages } = await read(buildPst({ variant, messages: [spec] }));
    expect(await contentsOf(messages[0].bytes)).toEqual(await contentsOf(buildMsg(spec)));
  });

  test('is generated in a form that an independent reader accepts', async () => {
    const encoding = variant === 'ost' ? 'none' : 'permute';
    const file = buildPst({ variant, encoding, folders: [{ name: 'Inbox', messages: [VARIED_MESSAGE] }] });
    const readFile = async (buffer, offset, length, position) =>
      file.copy(Buffer.from(buffer), offset, position, position + length) && length;
    const root = await (await openPst({ readFile, close: async () => {} })).getRootFolder();
    const message = await (await (await root.getSubFolder(0)).getSubFolder(0)).getEmail(0);
    const { fileData } = await message.getAttachment(0);
    expect([message.subject, Buffer.from(fileData)]).toEqual(['Offer', VARIED_MESSAGE.attachments[0].bytes]);
  });

  test('when mutated is read or refused in plain words', async () => {
    const sample = buildPst({ variant, encoding: 'none', messages: [VARIED_MESSAGE, ...numbered(2)] });
    const survives = async (bytes) => void (await read(bytes).catch(allowRefusal));
    await fc.assert(fc.asyncProperty(overwritesOf(sample), survives), { numRuns: 150 });
  });
});

test('the cyclic encoding, which the fixture shares with the reader, stays as it is', () => {
  expect(decodeBlock(Buffer.from('Intray'), ENCODING.cyclic, 0x123fc).toString('hex')).toBe('c2f246aa318b');
});

test('messages keep their folders, and report progress', async () => {
  const japanese = { subject: 'Third', properties: [integerProperty(ID.codePage, 932)] };
  const folders = [
    { name: 'Inbox', folders: [{ name: 'Offers', messages: numbered(1) }], messages: numbered(1) },
    { name: iconv.encode('連絡先', 'cp932'), messages: [japanese] },
  ];
  const { messages } = await read(buildPst({ folders, messages: numbered(1) }));
  expect(messages.map(({ folder }) => folder.join('/'))).toEqual([
    'Inbox/Offers',
    'Inbox',
    '連絡先',
    'Top of Personal Folders',
  ]);
  expect(messages.map(({ progress }) => progress)).toEqual(
    [1, 2, 3, 4].map((done) => ({ unit: 'messages', done, total: 4 })),
  );
});

test('the marker before a subject stays out of the .msg', async () => {
  const { messages } = await read(buildPst({ messages: [{ subject: '\u0001\u0005RE: Offer' }] }));
  expect(['RE: Offer', '\u0005RE'].map((text) => messages[0].bytes.includes(text, 0, 'utf16le'))).toEqual([
    true,
    false,
  ]);
});

test('an interrupted mailbox continues with the messages that are not stored', async () => {
  const file = buildPst({ messages: numbered(400) });
  const { messages, subjects } = await read(file);
  const rest = await read(file, new Set(messages.slice(0, 398).map(({ key }) => key)));
  expect(subjects).toEqual(numbered(400).map(({ subject }) => subject));
  expect(rest.messages).toEqual(messages.slice(398));
});

test('the first message comes before the rest of the file is read', async () => {
  const content = bufferContent(buildPst({ messages: Array(300).fill(VARIED_MESSAGE) }));
  let total = 0;
  const counted = (position, length) => {
    total += length;
    return content.read(position, length);
  };
  await readPst({ ...content, read: counted }, new Set())
    [Symbol.asyncIterator]()
    .next();
  expect(total).toBeLessThan(content.size / 50);
});

describe('damage', () => {
  const spoilt = (spoil, messages = numbered(3)) =>
    buildPst({ messages, tamper: (file, nodes) => spoil(file, nodes[1]) });
  const treeBlock = (file, level, ids) =>
    Buffer.concat([Buffer.of(1, level), words16(ids.length), words32(0), file.words(...ids)]);

  test.each([
    ['is missing', (file, node) => file.blocks.delete(node.data)],
    ['properties is damaged', (file, node) => file.blocks.set(node.data, noise(100))],
    [
      'linked wrongly',
      (file, node) => {
        node.data = 0x7002;
        file.blocks.set(node.data, treeBlock(file, 1, [node.data]));
      },
    ],
  ])('one bad message is reported ("%s") and the rest are read', async (cause, spoil) => {
    const { subjects, problems } = await read(spoilt(spoil));
    expect([subjects, problems]).toEqual([
      ['Message 1', 'Message 3'],
      [expect.stringMatching(`^Message 2 .*${cause}`)],
    ]);
  });

  test('one lost attachment leaves the message and its other attachments', async () => {
    const attachments = [
      { name: 'lost.bin', bytes: noise(5000) },
      { name: 'kept.txt', bytes: 'kept' },
    ];
    const lose = (file) => file.blocks.delete([...file.blocks].find(([, data]) => data.length === 5000)[0]);
    const { items, problems } = await read(spoilt(lose, [{ attachments }]));
    expect(items).toMatchObject([{ files: [['kept.txt', 'kept']], incomplete: [expect.stringContaining('lost.bin')] }]);
    expect(problems).toEqual([expect.stringContaining('Message 1 is not whole')]);
  });

  test('a changed byte is noticed', async () => {
    const file = buildPst({ encoding: 'none', messages: [{ attachments: [{ bytes: 'Pay 100' }] }] });
    file.write('Pay 900', file.indexOf('Pay 100'));
    expect((await read(file)).problems).toEqual([expect.stringContaining('checksum')]);
  });

  test('a cut file says so, and gives the messages before the cut', async () => {
    const file = buildPst({ encoding: 'none', messages: numbered(3) });
    const { subjects, problems } = await read(file.subarray(0, file.indexOf('Message 3', 0, 'utf16le')));
    expect([subjects, problems[0]]).toEqual([['Message 1', 'Message 2'], expect.stringContaining('cut short')]);
  });

  test('an index page that leads to itself loses only what was below it', async () => {
    const file = buildPst({ messages: numbered(60) });
    file.copy(file, file.readUInt32LE(224) + 2 * 24 + 8, 216, 232);
    const { subjects, problems } = await read(file);
    expect([subjects.length, problems[0]]).toEqual([45, expect.stringContaining('index is damaged')]);
  });

  test('folders that hold each other end', async () => {
    const tamper = (file, [message]) =>
      Object.assign(
        file.nodes.find(({ id }) => id === message.parent),
        { parent: message.parent },
      );
    const { messages } = await read(buildPst({ folders: [{ name: 'Inbox', messages: numbered(1) }], tamper }));
    expect(messages[0].folder).toEqual(['Inbox']);
  });

  test('nesting ends at the limit', async () => {
    const { subjects, problems } = await read(buildPst({ messages: [nested(40)] }));
    expect([subjects, problems]).toEqual([['FW'], [expect.stringContaining('limit of 32 levels')]]);
  });

  test('one block that stands for gigabytes ends at the limit', async () => {
    const file = spoilt((blocks, node) => {
      blocks.blocks.set(0x7000, Buffer.alloc(0));
      blocks.blocks.set(0x7006, treeBlock(blocks, 1, Array(1000).fill(0x7000)));
      blocks.blocks.set(0x700a, treeBlock(blocks, 2, Array(1000).fill(0x7006)));
      node.data = 0x700a;
    });
    await expect(read(file)).rejects.toThrow('limit of 64 times its size');
  });

  test('a failing disk is not taken for damage', async () => {
    const content = bufferContent(buildPst({ messages: numbered(1) }));
    const failing = (position, length) =>
      length < 512 ? Promise.reject(new Error('EIO')) : content.read(position, length);
    await expect(read({ ...content, read: failing })).rejects.toThrow('EIO');
  });

  test('an encrypted file is refused with the cause', async () => {
    await expect(read(buildPst().fill(0x10, 513, 514))).rejects.toThrow('Windows Information Protection');
  });
});
