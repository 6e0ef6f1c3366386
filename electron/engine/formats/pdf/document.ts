import { bufferContent, type Content } from '../../bytes/content.ts';
import { allocate, discardPdfium, loadPdfium, memoryAt, type Pdfium, withMemory, writeStruct } from './pdfium.ts';

export interface PdfDocument {
  pdfium: Pdfium;
  /** The `FPDF_DOCUMENT`. */
  handle: number;
}

const REASONS = {
  password: 'it needs a password, and none that was given fits',
  protection: 'it is protected by a certificate or a rights server',
  damaged: 'it is damaged, or is not a PDF',
  'too-large': 'it is larger than 2 GiB',
} as const;

/** Its message is a clause that can follow "cannot be opened:". */
export class PdfNotOpened extends Error {
  constructor(readonly reason: keyof typeof REASONS) {
    super(REASONS[reason]);
  }
}

const REASON_OF_ERROR: Record<number, PdfNotOpened['reason']> = { 4: 'password', 5: 'protection' };
const LARGEST_BYTES = 2 ** 31 - 1;
/** No PDF looks at more of a password, and PDFium takes it on a small stack. */
const PASSWORD_LENGTH = 127;

/**
 * Lends an open document to `use`. PDFium reads only the ranges that it needs, so a large file stays on disk.
 * Rejects with `PdfNotOpened`, or with the disk's own error if a read failed at any time.
 */
export async function withPdf<T>(
  content: Content,
  use: (document: PdfDocument) => T | Promise<T>,
  password = '',
): Promise<T> {
  if (content.size > LARGEST_BYTES) throw new PdfNotOpened('too-large');
  const source = content.readSync ? content : bufferContent(await content.read(0, content.size));
  const pdfium = await loadPdfium();
  const disk = new AbortController();
  const getBlock = pdfium.runtime.addFunction((_parameter = 0, position = 0, pointer = 0, size = 0) => {
    try {
      return Number(source.readSync?.(memoryAt(pdfium, pointer, size), position) === size);
    } catch (error) {
      disk.abort(error);
      return 0;
    }
  }, 'iiiii');
  const fileAccess = allocate(pdfium, 12);
  writeStruct(pdfium, fileAccess, [content.size, getBlock, 0]);

  let handle = 0;
  let trapped = false;
  try {
    handle = pdfium.FPDF_LoadCustomDocument(fileAccess, password.slice(0, PASSWORD_LENGTH));
    if (handle === 0) throw new PdfNotOpened(REASON_OF_ERROR[pdfium.FPDF_GetLastError()] ?? 'damaged');
    return await use({ pdfium, handle });
  } catch (error) {
    trapped = error instanceof WebAssembly.RuntimeError;
    throw trapped ? new PdfNotOpened('damaged') : error;
  } finally {
    if (trapped) discardPdfium();
    else {
      if (handle !== 0) pdfium.FPDF_CloseDocument(handle);
      pdfium.runtime.wasmExports.free(fileAccess);
      pdfium.runtime.removeFunction(getBlock);
    }
    disk.signal.throwIfAborted();
  }
}

/** Writes the document as a new file, in pieces that are only lent to `write`. */
function savePdf({ pdfium, handle }: PdfDocument, write: (bytes: Buffer) => void): void {
  const output = new AbortController();
  const writeBlock = pdfium.runtime.addFunction((_self = 0, pointer = 0, size = 0) => {
    try {
      write(memoryAt(pdfium, pointer, size));
      return 1;
    } catch (error) {
      output.abort(error);
      return 0;
    }
  }, 'iiii');
  const saved = withMemory(pdfium, 8, (fileWrite) => {
    writeStruct(pdfium, fileWrite, [1, writeBlock]);
    return pdfium.FPDF_SaveAsCopy(handle, fileWrite, 0);
  });
  pdfium.runtime.removeFunction(writeBlock);
  output.signal.throwIfAborted();
  if (!saved) throw new PdfNotOpened('damaged');
}

export function bytesOfPdf(document: PdfDocument): Buffer {
  const pieces: Buffer[] = [];
  savePdf(document, (piece) => pieces.push(Buffer.from(piece)));
  return Buffer.concat(pieces);
}
