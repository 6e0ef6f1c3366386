import { bufferContent } from '../../electron/engine/bytes/content.ts';
import { bytesOfPdf, withPdf } from '../../electron/engine/formats/pdf/document.ts';

/** Encrypts with AES-256. With an empty password anyone may open the result, and only changing it is barred. */
export function protectPdf(pdf: Buffer, password: string): Promise<Buffer> {
  return withPdf(bufferContent(pdf), (document) => {
    document.pdfium.EPDF_SetEncryption(document.handle, password, 'the owner', 0);
    return bytesOfPdf(document);
  });
}
