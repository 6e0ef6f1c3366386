import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readTnef } from '../../../../../electron/engine/formats/tnef/read-tnef.ts';
import { crc16 } from '../../../../../electron/engine/formats/wrappers/signs.ts';
import { MIB, noise } from '../../../../support/blob-fixture.ts';
import { attachmentPart, buildEml, multipart } from '../../../../support/eml-fixture.ts';
import { readItem } from '../../../../support/mapi-reading.ts';
import { readEml, uuencode } from '../../../../support/mime-reading.ts';
import { buildMsg } from '../../../../support/msg-fixture.ts';
import { buildTnef } from '../../../../support/tnef-fixture.ts';
import {
  appleFile,
  base64Lines,
  binHex,
  indefinite,
  macBinary,
  pem,
  signedData,
} from '../../../../support/wrapper-fixtures.ts';

const PDF = Buffer.concat([Buffer.from('%PDF-1.4\n'), noise(300), Buffer.alloc(600), Buffer.alloc(9, 0x90)]);
const SIGNED = signedData([PDF]);
const RESOURCES = noise(40, 1);
const filesOf = ({ parts }) => parts.map(({ name, bytes }) => [name, bytes]);

describe.each([
  ['an .eml', (spec) => readEml(buildEml(spec))],
  ['a .msg', (spec) => readItem(buildMsg(spec))],
  ['a winmail.dat', (spec) => readItem(buildTnef(spec), readTnef)],
])('in %s', (_, read) => {
  const attached = (name, bytes, mediaType?) =>
    read({ text: 'The real body', attachments: [{ name, bytes, mediaType }] });

  test.each([
    ['DER', 'a.pdf.p7m', SIGNED],
    ['pieces', 'a.pdf.P7M', signedData([PDF.subarray(0, 9), PDF.subarray(9)], indefinite)],
    ['base64', 'a.pdf.p7m', base64Lines(SIGNED)],
    ['base64, under another name', 'a.pdf.sig', base64Lines(signedData([PDF], indefinite))],
    ['PEM', 'a.pdf.p7s', pem(SIGNED, 'CMS')],
    ['PEM in base64', 'a.pdf.p7m', base64Lines(pem(SIGNED))],
    ['PEM in UTF-16', 'a.pdf.p7m', Buffer.from(`\ufeff${pem(SIGNED)}`, 'utf16le')],
    ['DER, without its own extension', 'a.p7m', SIGNED],
    ['DER, with a counter', 'a.pdf (1).p7m', SIGNED],
    ['DER, named as the document', 'a.pdf', SIGNED],
  ])('a signed document in %s is kept beside its content, and leaves the body alone', async (_, name, bytes) => {
    const found = await attached(name, bytes, 'application/pkcs7-mime');
    expect(filesOf(found)).toEqual([
      [name, bytes],
      ['a.pdf', PDF],
    ]);
    expect([found.message.text, found.incomplete]).toEqual(['The real body', []]);
  });

  test('each of several signatures is taken off', async () => {
    const { parts } = await attached('a.pdf.p7m.p7m', signedData([base64Lines(SIGNED)]));
    expect(parts.map(({ name }) => name)).toEqual(['a.pdf.p7m.p7m', 'a.pdf.p7m', 'a.pdf']);
  });

  test('a signed message that is attached stays a message of its own', async () => {
    const { parts, message } = await attached('Order.eml.p7m', signedData([buildEml()]), 'application/pkcs7-mime');
    expect(parts[1]).toMatchObject({ name: 'Order.eml', mediaType: 'message/rfc822', bytes: buildEml() });
    expect(message.text).toBe('The real body');
  });

  test.each([
    ['BinHex', 'a.pdf', binHex('cut to 31 characters', PDF)],
    ['BinHex with its extension', 'a.pdf.hqx', binHex('a.pdf', PDF)],
    ['AppleSingle', 'a.pdf', appleFile('a.pdf', PDF)],
    ['AppleSingle without a name in the mail', undefined, appleFile('a.pdf', PDF)],
    ['MacBinary I', 'a.bin', macBinary('a.pdf', PDF, undefined, 1)],
    ['MacBinary II', 'a.pdf', macBinary('a.pdf', PDF)],
    ['MacBinary in BinHex', 'a.pdf.bin.hqx', binHex('a.pdf.bin', macBinary('a.pdf', PDF))],
  ])('a file in %s takes the place of its wrapper', async (_, name, bytes) => {
    const found = await attached(name, bytes);
    expect([filesOf(found), found.parts[0].warnings]).toEqual([[['a.pdf', PDF]], []]);
  });

  test.each([
    ['a signed document', 'a.pdf.p7m', SIGNED.subarray(0, 200), 'a.pdf.p7m', 'damaged or cut short'],
    ['noise named as one', 'a.pdf.p7m', noise(200), 'a.pdf.p7m', 'damaged or cut short'],
    ['a signature alone', 'a.pdf.p7m', signedData([]), 'a.pdf.p7m', 'no document'],
    ['the header of BinHex', 'a.pdf', binHex('a.pdf', PDF).subarray(0, 60), 'a.pdf.hqx', 'could not be taken out'],
    ['BinHex', 'a.pdf', binHex('a.pdf', PDF).subarray(0, 300), 'a.pdf', 'may be incomplete'],
    ['AppleSingle', 'a.pdf', appleFile('a.pdf', PDF).subarray(0, 300), 'a.pdf', 'may be incomplete'],
    ['MacBinary', 'a.pdf', macBinary('a.pdf', PDF).subarray(0, 300), 'a.pdf', 'may be incomplete'],
  ])('what is missing from %s is said', async (_, given, bytes, name, cause) => {
    expect((await attached(given, bytes)).parts).toMatchObject([
      { name, isPartial: true, warnings: [expect.stringContaining(cause)] },
    ]);
  });
});

test('a signed document that is all of a message is no body', async () => {
  for (const name of ['a.pdf.p7m', 'smime.p7m']) {
    const attachment = { name, bytes: SIGNED, mediaType: 'application/pkcs7-mime' };
    const eml = await readEml(attachmentPart(attachment));
    const msg = await readItem(buildMsg({ messageClass: 'IPM.Note.SMIME', attachments: [attachment] }));
    for (const { message, parts } of [eml, msg]) {
      expect([message.text, parts[0].name, parts[1].bytes]).toEqual(['', name, PDF]);
    }
  }
});

test('a signed message named smime.p7m does not replace the body of the .msg that forwards it', async () => {
  const attachment = { name: 'smime.p7m', bytes: signedData([buildEml()]), mediaType: 'application/pkcs7-mime' };
  const { message, parts } = await readItem(buildMsg({ text: 'The real body', attachments: [attachment] }));
  expect([message.text, parts[1].bytes]).toEqual(['The real body', buildEml()]);
});

test('endless signatures stop at the nesting limit', async () => {
  let bytes = PDF;
  for (let level = 0; level < 40; level++) bytes = signedData([bytes]);
  const { parts } = await readEml(buildEml({ attachments: [{ name: 'a.p7m', bytes }] }));
  expect(parts.at(-1)).toMatchObject({ isPartial: true, warnings: [expect.stringContaining('32 levels')] });
});

test.each([
  [undefined, [['a.pdf', PDF]]],
  [
    RESOURCES,
    [
      ['a.pdf.rsrc', RESOURCES],
      ['a.pdf', PDF],
    ],
  ],
])('the header of AppleDouble leaves the name to the document', async (resources, files) => {
  const header = attachmentPart({ name: 'a.pdf', bytes: appleFile('a.pdf', undefined, resources) });
  const eml = multipart('appledouble', [header, attachmentPart({ name: 'a.pdf', bytes: PDF })]);
  expect(filesOf(await readEml(eml))).toEqual(files);
});

test('the data of AppleDouble has the name of its header, if it has none', async () => {
  const header = attachmentPart({ name: '%a.txt', bytes: appleFile('a.txt') });
  expect((await readEml(multipart('appledouble', [header, '\r\nText']))).files).toEqual([['a.txt', 'Text']]);
});

test('files pasted into a body are unwrapped, and the text around them stays', async () => {
  const body = `Before\n${binHex('a.pdf', PDF)}Between\n${uuencode('b.pdf.bin', macBinary('b.pdf', PDF))}After`;
  const found = await readEml(`Subject: a\n\n${body}`);
  expect(filesOf(found)).toEqual([
    ['a.pdf', PDF],
    ['b.pdf', PDF],
  ]);
  expect(found.message.text.split(/\s+/)).toEqual(['Before', 'Between', 'After']);
});

test('a name in a wrapper is in the Mac character set', async () => {
  const bytes = macBinary(Buffer.from('M\x8arz.pdf', 'latin1'), PDF);
  expect((await readEml(attachmentPart({ bytes }))).parts[0].name).toBe('März.pdf');
});

test('a large wrapper is opened, and a large plain file is still streamed', async () => {
  const large = noise(3.25 * MIB);
  const attachments = [
    { name: 'a.p7m', bytes: signedData([large]) },
    { name: 'b.dat', bytes: large },
  ];
  const [, content, plain] = (await readEml(buildEml({ attachments }))).parts;
  expect([content.bytes.equals(large), plain.bytes.equals(large), plain.streamed]).toEqual([true, true, true]);
});

test('the checksum is CRC-16/XMODEM', () => {
  expect(crc16(Buffer.from('123456789'))).toBe(0x31c3);
});

test('any forks come out of any Mac wrapper', () => {
  const fork = fc
    .array(fc.constantFrom(0x90, 0x90, 0x41, 0xff), { minLength: 1, size: 'large' })
    .map((bytes) => Buffer.from(bytes));
  return fc.assert(
    fc.asyncProperty(fc.constantFrom(binHex, macBinary, appleFile), fork, fork, async (wrap, data, resources) => {
      expect(filesOf(await readEml(attachmentPart({ bytes: wrap('a.dat', data, resources) })))).toEqual([
        ['a.dat', data],
        ['a.dat.rsrc', resources],
      ]);
    }),
  );
});
