import { expect, test } from 'vitest';
import { protectionOf } from '../../../../../electron/engine/crypto/documents/signs.ts';
import { recognise } from '../../../../../electron/engine/formats/recognise.ts';
import { MIB, meteredContent, noise } from '../../../../support/blob-fixture.ts';
import { buildCompoundDocument, buildDoc, integers, xlsRecord } from '../../../../support/legacy-office-fixtures.ts';

const BEGIN = xlsRecord(0x809, Buffer.alloc(16));
const BULK = noise(2 * MIB);
const pdf = (...parts) => Buffer.concat(['%PDF-1.5\n', ...parts].map((part) => Buffer.from(part)));
const office = (streams) => buildCompoundDocument({ Filler: noise(3000), Data: BULK, ...streams });

test.each([
  ['a plain PDF', undefined, pdf(BULK, 'startxref\n9\n')],
  ['a trailer at the end', 'pdf', pdf(BULK, '/Encrypt 5 0 R')],
  ['a trailer at the start', 'pdf', pdf('/Encrypt 5 0 R', BULK)],
  ['a trailer before a long table', 'pdf', pdf(BULK, '<< /Encrypt 5 0 R >>', BULK, `startxref\n${9 + BULK.length}\n`)],
  ['a plain Word file', undefined, buildDoc(['Text'])],
  ['a Word file', 'office', buildDoc(['Text'], { encrypted: true })],
  ['a plain workbook', undefined, office({ Workbook: Buffer.concat([BEGIN, xlsRecord(0xe1)]) })],
  ['a small workbook', 'office', office({ Workbook: Buffer.concat([BEGIN, xlsRecord(0x86), xlsRecord(0x2f)]) })],
  ['a large workbook', 'office', office({ Workbook: Buffer.concat([BEGIN, xlsRecord(0x2f), BULK]) })],
  ['a plain presentation', undefined, office({ 'Current User': integers(4, 0, 0, 20, 0xe391c05f) })],
  ['a presentation', 'office', office({ 'Current User': integers(4, 0, 0, 20, 0xf3d1c4df) })],
  ['a newer file', 'office', office({ EncryptionInfo: noise(200), EncryptedPackage: BULK })],
  ['one that is only embedded', undefined, office({ 'ObjectPool/EncryptionInfo': noise(200) })],
  ['one under rights management', 'rights', office({ EncryptedPackage: BULK })],
])('%s shows %s, from a few reads', async (_, protection, bytes) => {
  const content = meteredContent(bytes);
  expect(await protectionOf(content, await recognise(content, { name: '' }))).toBe(protection);
  expect(content.bytesRead).toBeLessThan(MIB / 3);
});
