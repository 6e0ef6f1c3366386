import { bufferContent, type Content } from '../../bytes/content.ts';
import { bytesOfPdf, type PdfDocument, PdfNotOpened, withPdf } from '../../formats/pdf/document.ts';
import type { Outcome } from './outcome.ts';

/** With no passwords, it only finds out whether one is needed. The user's and the owner's both serve. */
export async function decryptPdf(content: Content, passwords: string[]): Promise<Outcome> {
  const use = passwords.length > 0 ? plainCopy : (): Outcome => ({ outcome: 'needs-no-key' });
  for (const password of passwords.length > 0 ? passwords : ['']) {
    try {
      const result = await withPdf(content, use, password);
      if (result.outcome !== 'opened') return result;
      // The first save leaves the hashes of the passwords behind, unused. A second drops them.
      return { ...result, bytes: await withPdf(bufferContent(result.bytes as Buffer), bytesOfPdf) };
    } catch (error) {
      if (!(error instanceof PdfNotOpened)) throw error;
      if (error.reason === 'password') continue;
      return { outcome: error.reason === 'damaged' ? 'damaged' : 'refused', cause: error.message };
    }
  }
  return { outcome: 'wrong-key' };
}

function plainCopy(document: PdfDocument): Outcome {
  const { pdfium, handle } = document;
  if (!pdfium.EPDF_IsEncrypted(handle)) return { outcome: 'needs-no-key' };
  const isSigned = pdfium.FPDF_GetSignatureCount(handle) > 0;
  pdfium.EPDF_RemoveEncryption(handle);
  const warnings = isSigned ? ['Its digital signature holds only in the protected original, not in this copy.'] : [];
  return { outcome: 'opened', bytes: bytesOfPdf(document), warnings };
}
