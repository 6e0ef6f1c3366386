import { expect, test } from 'vitest';
import { bufferContent } from '../../../../../electron/engine/bytes/content.ts';
import { withPdf } from '../../../../../electron/engine/formats/pdf/document.ts';
import { buildPdf } from '../../../../support/document-fixtures.ts';
import { protectPdf } from '../../../../support/protected-pdf.ts';

const PDF = buildPdf('One\fTwo');
const countPages = (content, password?) =>
  withPdf(content, ({ pdfium, handle }) => pdfium.FPDF_GetPageCount(handle), password);

test('opens a document, whether or not its content can be read without waiting', async () => {
  expect(await countPages(bufferContent(PDF))).toBe(2);
  expect(await countPages({ ...bufferContent(PDF), readSync: undefined })).toBe(2);
});

test('says why a document does not open', async () => {
  const locked = bufferContent(await protectPdf(PDF, 'Grüße'));
  await expect(countPages(locked)).rejects.toMatchObject({ reason: 'password' });
  await expect(countPages(locked, 'x'.repeat(1e6))).rejects.toMatchObject({ reason: 'password' });
  expect(await countPages(locked, 'Grüße')).toBe(2);
  await expect(countPages(bufferContent(Buffer.from('%PDF-1.4 and no more')))).rejects.toMatchObject({
    reason: 'damaged',
  });
});

test('passes on a failure of the disk, which says nothing against the file', async () => {
  const readSync = () => {
    throw Object.assign(new Error('failed'), { code: 'EIO' });
  };
  await expect(countPages({ ...bufferContent(PDF), readSync })).rejects.toMatchObject({ code: 'EIO' });
});
