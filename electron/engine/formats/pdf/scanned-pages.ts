import { type Gray, WHITE } from '../picture/gray.ts';
import { isIcon } from '../picture/pages.ts';
import type { PdfDocument } from './document.ts';
import { memoryAt, type Pdfium, withMemory } from './pdfium.ts';

export interface PdfPage {
  pdfium: Pdfium;
  /** The `FPDF_PAGE`. */
  handle: number;
}

/** What a page draws. Areas are in square points. */
export interface Survey {
  /** Of all its pictures, since some scanners store a page in strips. */
  pixels: number;
  area: number;
  largest: { pixels: number; area: number; isIcon: boolean };
  paths: number;
  hasInvisibleText: boolean;
}

const OBJECTS = { text: 1, path: 2, image: 3, form: 5 };
const INVISIBLE = 3;
const GRAY_BITMAP = 1;
/** A page with more is not scanned, whatever it draws. */
const MOST_STAMPED_CHARACTERS = 400;
const MARGIN = 0.1;
/** Some printer drivers draw each letter as a shape. */
const LEAST_OUTLINED_LETTERS = 100;
const LEAST_PIXELS_IN_STRIPS = 500_000;
const MOST_PIXELS_A_POINT = 300 / 72;
const LEAST_SIDE = 2200;

/** Lends a page to `use`. Undefined if it is too damaged to load. */
export function withPage<T>({ pdfium, handle }: PdfDocument, index: number, use: (page: PdfPage) => T): T | undefined {
  const page = pdfium.FPDF_LoadPage(handle, index);
  if (page === 0) return undefined;
  try {
    return use({ pdfium, handle: page });
  } finally {
    pdfium.FPDF_ClosePage(page);
  }
}

/** Whether its words are only drawn. A scanner's or a signing service's line in the margin does not count as text. */
export function isScanned(page: PdfPage, textPage: number, text: string): boolean {
  if (text.length > MOST_STAMPED_CHARACTERS) return false;
  const { pixels, area, largest, paths, hasInvisibleText } = surveyPage(page);
  const hasPicture = !largest.isIcon || pixels >= LEAST_PIXELS_IN_STRIPS;
  if (text.trim() === '') return hasPicture || paths >= LEAST_OUTLINED_LETTERS;

  const { pdfium, handle } = page;
  const [left = 0, top = 0, right = 0, bottom = 0] = floatsFrom(pdfium, (at) =>
    pdfium.FPDF_GetPageBoundingBox(handle, at),
  );
  const [width, height] = [right - left, top - bottom];
  if (!hasPicture || hasInvisibleText || area < (width * height) / 2) return false;
  const body = [
    left + width * MARGIN,
    top - height * MARGIN,
    right - width * MARGIN,
    bottom + height * MARGIN,
  ] as const;
  return pdfium.FPDFText_GetBoundedText(textPage, ...body, 0, 0) === 0;
}

export function surveyPage(page: PdfPage): Survey {
  const { pdfium } = page;
  const largest = { pixels: 0, area: 0, isIcon: true };
  const survey: Survey = { pixels: 0, area: 0, largest, paths: 0, hasInvisibleText: false };
  visitObjects(page, (object, type, outerScale) => {
    if (type === OBJECTS.path) survey.paths += 1;
    if (type === OBJECTS.text) survey.hasInvisibleText ||= pdfium.FPDFTextObj_GetTextRenderMode(object) === INVISIBLE;
    if (type !== OBJECTS.image) return;

    // A picture is drawn in a square of one unit, so its scale is its area.
    const area = outerScale * scaleOf(pdfium, object);
    const [width = 0, height = 0] = withMemory(pdfium, 8, (at) => {
      pdfium.FPDFImageObj_GetImagePixelSize(object, at, at + 4);
      return [0, 4].map((offset) => memoryAt(pdfium, at, 8).readUInt32LE(offset));
    });
    const pixels = width * height;
    survey.pixels += pixels;
    survey.area += area;
    if (pixels > survey.largest.pixels) survey.largest = { pixels, area, isIcon: isIcon({ width, height }) };
  });
  return survey;
}

/** Keeps a stamp's typed words, which are read as text, from being drawn and so found twice. The file is not changed. */
export function hideText(page: PdfPage): void {
  visitObjects(page, (object, type) => {
    if (type === OBJECTS.text) page.pdfium.FPDFTextObj_SetTextRenderMode(object, INVISIBLE);
  });
}

/** `outerScale` is by how much the forms around an object enlarge its area. */
function visitObjects(page: PdfPage, visit: (object: number, type: number, outerScale: number) => void): void {
  const { pdfium, handle } = page;
  function enter(object: number, outerScale: number): void {
    const type = pdfium.FPDFPageObj_GetType(object);
    visit(object, type, outerScale);
    if (type !== OBJECTS.form) return;
    const scale = outerScale * scaleOf(pdfium, object);
    const count = pdfium.FPDFFormObj_CountObjects(object);
    for (let index = 0; index < count; index += 1) enter(pdfium.FPDFFormObj_GetObject(object, index), scale);
  }
  const count = pdfium.FPDFPage_CountObjects(handle);
  for (let index = 0; index < count; index += 1) enter(pdfium.FPDFPage_GetObject(handle, index), 1);
}

function scaleOf(pdfium: Pdfium, object: number): number {
  const [a = 0, b = 0, c = 0, d = 0] = floatsFrom(pdfium, (at) => pdfium.FPDFPageObj_GetMatrix(object, at));
  return Math.abs(a * d - b * c);
}

/** Draws it as finely as it was scanned, up to 300 dots an inch. */
export function drawGray({ pdfium, handle }: PdfPage, { largest }: Survey, mostPixels: number): Gray {
  const [across, down] = [pdfium.FPDF_GetPageWidthF(handle), pdfium.FPDF_GetPageHeightF(handle)];
  const scanned = Math.min(Math.sqrt(largest.pixels / largest.area) || Infinity, MOST_PIXELS_A_POINT);
  const scale = Math.min(
    Math.max(scanned, LEAST_SIDE / Math.max(across, down)),
    Math.sqrt(mostPixels / (across * down)),
  );
  const [width, height] = [Math.round(across * scale) || 1, Math.round(down * scale) || 1];
  return withMemory(pdfium, width * height, (pointer) => {
    memoryAt(pdfium, pointer, width * height).fill(WHITE);
    const bitmap = pdfium.FPDFBitmap_CreateEx(width, height, GRAY_BITMAP, pointer, width);
    pdfium.FPDF_RenderPageBitmap(bitmap, handle, 0, 0, width, height, 0, 0);
    pdfium.FPDFBitmap_Destroy(bitmap);
    return { width, height, pixels: new Uint8Array(memoryAt(pdfium, pointer, width * height)) };
  });
}

/** The first four numbers of a rectangle or a matrix that `fill` writes. */
function floatsFrom(pdfium: Pdfium, fill: (pointer: number) => unknown): number[] {
  return withMemory(pdfium, 24, (pointer) => {
    fill(pointer);
    return [0, 4, 8, 12].map((offset) => memoryAt(pdfium, pointer, 16).readFloatLE(offset));
  });
}
