import { describe, expect, test } from 'vitest';
import { readCompoundFile } from '../../../../../electron/engine/formats/compound-file/read-compound-file.ts';
import { integerProperty, textProperty } from '../../../../../electron/engine/formats/mapi/item.ts';
import { ATTACH_METHOD, ID } from '../../../../../electron/engine/formats/mapi/tags.ts';
import { attachmentPart, multipart } from '../../../../support/eml-fixture.ts';
import { categories, nested, readItem, storageOf, treeOf } from '../../../../support/mapi-reading.ts';
import { buildMsg, words16, words32 } from '../../../../support/msg-fixture.ts';

const partOf = async (attachment) => (await readItem(buildMsg({ attachments: [attachment] }))).parts[0];
const texts = (values) => Object.entries(values).map(([id, text]) => textProperty(ID[id], text));
const method = (name) => integerProperty(ID.attachMethod, ATTACH_METHOD[name]);

test('an attachment has its type and what the body knows it by', async () => {
  const properties = texts({ attachContentLocation: 'logo.png' });
  const part = await partOf({
    name: 'a.png',
    bytes: 'x',
    mediaType: 'Image/PNG; name=a',
    contentId: '<1@x>',
    properties,
  });
  expect(part).toMatchObject({ mediaType: 'image/png', contentId: '1@x', contentLocation: 'logo.png' });
});

test.each([
  ['Price list.xlsx', { attachLongName: 'Price list.xlsx\0', attachShortName: 'PRICEL~1.XLS', displayName: 'Prices' }],
  ['Price list.xls', { attachShortName: 'PRICEL~1.XLS', displayName: 'Price list.xls', attachExtension: '.XLS' }],
  ['PRICEL~1.XLS', { attachShortName: 'PRICEL~1.XLS', displayName: 'Prices' }],
  ['Picture', { attachShortName: 'Untitled Attachment', displayName: 'Picture' }],
  ['', {}],
])('the best of its names is "%s"', async (name, names) => {
  expect((await partOf({ bytes: 'x', properties: texts(names) })).name).toBe(name);
});

test('attachments keep their order, an empty one is kept, and one without content is reported', async () => {
  const attachments = Array.from({ length: 20 }, (_, index) => ({ name: `${index}.txt`, bytes: 'x'.repeat(index) }));
  const { files, incomplete } = await readItem(buildMsg({ attachments: [{ name: 'lost.pdf' }, ...attachments] }));
  expect(files).toEqual(attachments.map(({ name, bytes }) => [name, bytes]));
  expect(incomplete).toEqual([expect.stringContaining('"lost.pdf" could not be taken out')]);
});

describe('an attached message', () => {
  test('is a .msg of its own, with its recipients, attachments and named properties', async () => {
    const attachments = [{ name: 'a.txt', bytes: 'A' }];
    const task = { messageClass: 'IPM.Task', subject: 'Call', to: 'a@example.com', date: '2026-01-01', attachments };
    const part = await partOf({ message: { ...task, properties: [categories('Red')] } });
    const { message, files } = await readItem(part.bytes);
    expect([part.name, part.mediaType, files]).toEqual(['Call.msg', 'application/vnd.ms-outlook', [['a.txt', 'A']]]);
    expect(message).toMatchObject({ to: [{ address: 'a@example.com' }], date: '2026-01-01T00:00:00.000Z' });
    expect(message.fields).toContainEqual({ label: 'Categories', value: 'Red' });
  });

  test('is one even when it is declared an OLE object', async () => {
    expect((await partOf({ name: 'Offer.msg', message: {}, properties: [method('ole')] })).name).toBe('Offer.msg');
  });

  test('is taken out one level at a time, however deep it goes', async () => {
    expect((await partOf({ message: nested(1000) })).name).toBe('FW.msg');
  });
});

describe('an OLE object', () => {
  const counted = (text, encoding) => Buffer.concat([words32(text.length), Buffer.from(text, encoding)]);
  const packaged = (...wide) => ({
    '\u0001Ole10Native': Buffer.concat([
      words32(0),
      words16(2),
      Buffer.from('a?.txt\0C:\\a?.txt\0'),
      words32(0x30000),
      counted('C:\\Temp\\a?.txt\0'),
      counted('content'),
      ...wide.map((text) => counted(text, 'utf16le')),
    ]),
  });

  test.each([
    ['a packaged file', packaged(), { name: 'a?.txt' }, 'content'],
    [
      'a packaged file with a Unicode name',
      packaged('C:\\Temp', 'a日.txt', 'C:\\a日.txt'),
      { name: 'a日.txt' },
      'content',
    ],
    ['a Paint picture', { '\u0001Ole10Native': '....BMpixels' }, { placedInBody: true }, 'BMpixels'],
    ['a picture or PDF', { CONTENTS: 'BMpixels', '\u0001Ole': 'x' }, { placedInBody: true }, 'BMpixels'],
    ['an Office document', { Package: 'PKzip' }, { name: 'Object' }, 'PKzip'],
  ])('gives %s', async (_, tree, expected, content) => {
    const part = await partOf({ name: 'Object', oleObject: storageOf(tree) });
    expect(part).toMatchObject({ ...expected, bytes: Buffer.from(content) });
  });

  test('of any other kind is kept as a compound file of its class', async () => {
    const classId = Buffer.alloc(16, 7);
    const part = await partOf({ name: 'Sheet', oleObject: { ...storageOf({ Workbook: 'cells' }), classId } });
    const { root } = readCompoundFile(part.bytes);
    expect([part.name, treeOf(root), root.classId]).toEqual(['Sheet', { Workbook: Buffer.from('cells') }, classId]);
  });
});

describe('an attachment that lives elsewhere', () => {
  const linkTo = (kind, attachLongPath) =>
    partOf({ name: 'Plan.docx', properties: [method(kind), ...texts({ attachLongPath })] });

  test('on the web becomes a shortcut with a note', async () => {
    expect(await linkTo('web', 'https://example.com/a b')).toMatchObject({
      name: 'Plan.docx.url',
      isLink: true,
      bytes: Buffer.from('[InternetShortcut]\r\nURL=https://example.com/a%20b\r\n'),
      warnings: [expect.stringContaining('lives elsewhere')],
    });
  });

  test('cannot add lines to its shortcut', async () => {
    const { bytes } = await linkTo('web', 'https://example.com/\r\nIconFile=\\\\server\\icon');
    expect(bytes.toString().trim().split('\n')).toHaveLength(2);
  });

  test.each([
    ['byReference', '\\\\server\\share\\Plan.docx'],
    ['byReferenceOnly', 'C:\\Plan.docx'],
    ['web', 'file://server/Plan.docx'],
  ])('%s at %s becomes plain text', async (kind, path) => {
    const { name, isLink, bytes } = await linkTo(kind, path);
    expect([name, isLink, bytes.toString()]).toEqual(['Plan.docx.txt', true, expect.stringContaining(path)]);
  });
});

describe('protected mail', () => {
  const inner = multipart('mixed', ['\r\nSigned text', attachmentPart({ name: 'a.pdf', bytes: 'ABC' })]);
  const signed = multipart('signed', [inner, attachmentPart({ name: 'smime.p7s', bytes: 'signature' })]);

  test.each([
    ['its class', 'IPM.Note.SMIME.MultipartSigned', undefined],
    ['the type of its attachment', 'IPM.Note', 'multipart/signed'],
  ])('known as signed by %s is unwrapped', async (_, messageClass, mediaType) => {
    const { message, files } = await readItem(
      buildMsg({ messageClass, subject: 'Offer', attachments: [{ bytes: signed, mediaType }] }),
    );
    expect(message).toMatchObject({ subject: 'Offer', text: 'Signed text', fields: [] });
    expect(Object.fromEntries(files)).toEqual({ 'a.pdf': 'ABC', 'smime.p7s': 'signature' });
  });

  test('with rights is kept and explained', async () => {
    const { files, incomplete } = await readItem(
      buildMsg({ attachments: [{ name: 'message.rpmsg', bytes: 'sealed' }] }),
    );
    expect([files, incomplete]).toEqual([[['message.rpmsg', 'sealed']], [expect.stringContaining('rights-protected')]]);
  });
});
