import type { PdfDocument } from './document.ts';
import { memoryAt, type Pdfium, withMemory } from './pdfium.ts';
import { isScanned, type PdfPage } from './scanned-pages.ts';

const SUBTYPES = { link: 2, popup: 16, widget: 20 };
const STRING = 3;
/** A combo box, a list and a text field. */
const FIELDS_WITH_TEXT = [4, 5, 6];
/** PDFium joins a word that is broken at a line's end, and leaves one of these for the hyphen. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: see above
const LINE_END_HYPHEN = /[\x02\ufffe]/g;

export function textOf(page: PdfPage): { text: string; isScanned: boolean } {
  const { pdfium, handle } = page;
  const textPage = pdfium.FPDFText_LoadPage(handle);
  if (textPage === 0) return { text: '', isScanned: false };
  const count = Math.max(0, pdfium.FPDFText_CountChars(textPage));
  const text = withMemory(pdfium, (count + 1) * 2, (pointer) => {
    const written = pdfium.FPDFText_GetText(textPage, 0, count, pointer);
    return memoryAt(pdfium, pointer, Math.max(0, written - 1) * 2).toString('utf16le');
  });
  const result = {
    text: text.replaceAll('\r\n', '\n').replace(LINE_END_HYPHEN, '-\n'),
    isScanned: isScanned(page, textPage, text),
  };
  pdfium.FPDFText_ClosePage(textPage);
  return result;
}

/** Reads comments and what is filled in. Close it before its document. */
export class Annotations {
  #form: { info: number; handle: number } | undefined;

  constructor(private readonly document: PdfDocument) {}

  textsOn({ pdfium, handle }: PdfPage): string[] {
    const texts = Array.from({ length: Math.max(0, pdfium.FPDFPage_GetAnnotCount(handle)) }, (_, index) => {
      const annotation = pdfium.FPDFPage_GetAnnot(handle, index);
      if (annotation === 0) return '';
      const text = this.#textOf(annotation);
      pdfium.FPDFPage_CloseAnnot(annotation);
      return text;
    });
    return texts.filter((text) => text !== '');
  }

  close(): void {
    if (!this.#form) return;
    this.document.pdfium.PDFiumExt_ExitFormFillEnvironment(this.#form.handle);
    this.document.pdfium.PDFiumExt_CloseFormFillInfo(this.#form.info);
  }

  #textOf(annotation: number): string {
    const { pdfium } = this.document;
    const entry = (key: string): string =>
      stringFrom(pdfium, (pointer, size) => pdfium.FPDFAnnot_GetStringValue(annotation, key, pointer, size));
    const subtype = pdfium.FPDFAnnot_GetSubtype(annotation);
    if (subtype === SUBTYPES.link || subtype === SUBTYPES.popup) return '';
    if (subtype !== SUBTYPES.widget) return entry('Contents');
    if (pdfium.FPDFAnnot_GetValueType(annotation, 'V') === STRING) return entry('V');

    // The value may be that of a field above this one, which only the whole form knows.
    const form = this.#formHandle();
    if (!FIELDS_WITH_TEXT.includes(pdfium.FPDFAnnot_GetFormFieldType(form, annotation))) return '';
    return stringFrom(pdfium, (pointer, size) => pdfium.FPDFAnnot_GetFormFieldValue(form, annotation, pointer, size));
  }

  #formHandle(): number {
    const { pdfium, handle } = this.document;
    if (!this.#form) {
      const info = pdfium.PDFiumExt_OpenFormFillInfo();
      this.#form = { info, handle: pdfium.PDFiumExt_InitFormFillEnvironment(handle, info) };
    }
    return this.#form.handle;
  }
}

/** `copy` gives the bytes that the string takes in UTF-16 with its closing zero, and copies it if there is room. */
function stringFrom(pdfium: Pdfium, copy: (pointer: number, size: number) => number): string {
  const size = copy(0, 0);
  if (size <= 2) return '';
  return withMemory(pdfium, size, (pointer) => {
    copy(pointer, size);
    return memoryAt(pdfium, pointer, size - 2).toString('utf16le');
  });
}
