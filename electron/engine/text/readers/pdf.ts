import type { Content } from '../../bytes/content.ts';
import { type PdfDocument, PdfNotOpened, withPdf } from '../../formats/pdf/document.ts';
import { Annotations, textOf } from '../../formats/pdf/page-text.ts';
import { withPage } from '../../formats/pdf/scanned-pages.ts';
import { joinBrokenWords, PasswordNeeded, type TextReader } from '../text-sink.ts';

/** PDFium keeps all that it has read of a document, pictures too. So after this much it is opened afresh. */
const MOST_BYTES_KEPT = 64 * 1024 * 1024;

export const readPdf: TextReader = async ({ content, scannedTexts }, sink) => {
  let [next, bytesRead] = [0, 0];
  const counted: Content = {
    ...content,
    readSync(target, position) {
      bytesRead += target.length;
      return content.readSync?.(target, position) ?? 0;
    },
  };

  /** Gives whether pages are left. */
  function readSomePages(document: PdfDocument): boolean {
    const count = document.pdfium.FPDF_GetPageCount(document.handle);
    const annotations = new Annotations(document);
    try {
      // Opening a damaged file reads all of it, which is not kept.
      for (bytesRead = 0; next < count && bytesRead < MOST_BYTES_KEPT; next += 1) {
        // One damaged page does not hide the others.
        withPage(document, next, (page) => {
          const { text, isScanned } = textOf(page);
          if (isScanned) sink.addScannedPage(next, scannedTexts?.get(next));
          const texts = [joinBrokenWords(text), ...annotations.textsOn(page)];
          sink.write(`${texts.filter(Boolean).join('\n')}\n\n`);
        });
        sink.checkTime();
      }
    } finally {
      annotations.close();
    }
    return next < count;
  }

  try {
    while (await withPdf(counted, readSomePages));
  } catch (error) {
    const isProtected = error instanceof PdfNotOpened && ['password', 'protection'].includes(error.reason);
    throw isProtected ? new PasswordNeeded() : error;
  }
};
