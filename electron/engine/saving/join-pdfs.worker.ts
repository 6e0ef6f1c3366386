import { parentPort } from 'node:worker_threads';
import { bufferContent } from '../bytes/content.ts';
import { withFileContent } from '../bytes/file-content.ts';
import { bytesOfPdf, type PdfDocument, PdfNotOpened, withPdf } from '../formats/pdf/document.ts';

export interface JoinJob {
  first: Uint8Array;
  paths: string[];
}

export interface JoinReply {
  bytes: Uint8Array;
  /** For each path, why it was left out, or null. */
  causes: (string | null)[];
}

const CAUSES: Partial<Record<PdfNotOpened['reason'], string>> = { password: 'it needs a password' };

async function append({ pdfium, handle }: PdfDocument, path: string): Promise<string | null> {
  try {
    const isDone = await withFileContent(path, (content) =>
      withPdf(content, (source) =>
        pdfium.FPDF_ImportPagesByIndex(handle, source.handle, 0, 0, pdfium.FPDF_GetPageCount(handle)),
      ),
    );
    return isDone ? null : 'it is damaged';
  } catch (error) {
    if (error instanceof PdfNotOpened) return CAUSES[error.reason] ?? error.message;
    return 'its file cannot be read';
  }
}

parentPort?.on('message', async ({ first, paths }: JoinJob) => {
  const reply = await withPdf(bufferContent(Buffer.from(first)), async (document): Promise<JoinReply> => {
    const causes: JoinReply['causes'] = [];
    for (const path of paths) causes.push(await append(document, path));
    return { bytes: bytesOfPdf(document), causes };
  });
  parentPort?.postMessage(reply);
});
parentPort?.postMessage('ready');
