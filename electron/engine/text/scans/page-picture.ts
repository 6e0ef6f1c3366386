// From one page of a file to the gray picture that is read, as a viewer would show it.

import type { Content } from '../../bytes/content.ts';
import { fromRows, type Gray, grayOf, oriented, WHITE } from '../../formats/picture/gray.ts';
import { type PicturePage, picturePages } from '../../formats/picture/pages.ts';
import { SCAN_LIMITS } from '../../limits.ts';
import { byteLimit } from '../text-sink.ts';
import type { Tesseract } from './tesseract.ts';

/** Its message is a clause that says why. */
export class PageNotRead extends Error {}

export const DAMAGED = 'it is damaged, or stored in a way that Intray cannot decode';

/** The letters in a smaller picture, such as a screenshot, are too small for Tesseract to find the lines. */
const LEAST_SIDE = 1400;
/** None, three for faxes, LZW, two for JPEG, two for Deflate, and PackBits. */
const TIFF_COMPRESSIONS = [1, 2, 3, 4, 5, 6, 7, 8, 32946, 32773];
const ROWS_AT_ONCE = 256;

export async function pagePicture(content: Content, index: number, tesseract: Tesseract): Promise<Gray> {
  const pages = await picturePages(content);
  if (pages.length === 0) return drawPdfPage(content, index);
  const page = pages[index];
  if (!page) throw new PageNotRead(DAMAGED);
  checkPixels(page.width * page.height);
  if (content.size > SCAN_LIMITS.pictureBytes) {
    throw new PageNotRead(`the file is over the limit of ${byteLimit(SCAN_LIMITS.pictureBytes, 'pictures')}`);
  }

  const bytes = await content.read(0, content.size);
  const stored = page.directory ? await decodeTiffPage(bytes, page.directory) : decodePicture(bytes, tesseract);
  return oriented(stored, page.orientation, stretchOf(stored, page));
}

function checkPixels(pixels: number): void {
  if (pixels <= SCAN_LIMITS.pixels) return;
  throw new PageNotRead(`it is over the limit of ${SCAN_LIMITS.pixels / 1e6} million pixels`);
}

function stretchOf({ width, height }: Gray, { pixelShape }: PicturePage): { x: number; y: number } {
  const [x, y] = pixelShape >= 1 ? [1, pixelShape] : [1 / pixelShape, 1];
  const wanted = Math.max(width * x, height * y) < LEAST_SIDE ? 2 : 1;
  const zoom = Math.min(wanted, Math.sqrt(SCAN_LIMITS.pixelsRead / (width * x * height * y)));
  return { x: x * zoom, y: y * zoom };
}

async function drawPdfPage(content: Content, index: number): Promise<Gray> {
  const [{ withPdf }, { drawGray, hideText, surveyPage, withPage }] = await Promise.all([
    import('../../formats/pdf/document.ts'),
    import('../../formats/pdf/scanned-pages.ts'),
  ]);
  const picture = await withPdf(content, (document) =>
    withPage(document, index, (page) => {
      const survey = surveyPage(page);
      checkPixels(survey.largest.pixels);
      hideText(page);
      return drawGray(page, survey, SCAN_LIMITS.pixelsRead);
    }),
  );
  if (!picture) throw new PageNotRead(DAMAGED);
  return picture;
}

async function decodeTiffPage(bytes: Buffer, { start, end }: { start: number; end: number }): Promise<Gray> {
  const { decode, decodeImage, toRGBA8 } = (await import('utif2')).default;
  // UTIF follows the whole chain of pages, even round in a circle. So this page becomes the first and the last.
  const file = bytes.buffer.byteLength === bytes.length ? bytes : Buffer.from(Uint8Array.from(bytes).buffer);
  file[file[0] === 0x49 ? 'writeUInt32LE' : 'writeUInt32BE'](start, 4);
  file.fill(0, end, Math.min(end + 4, file.length));
  const [page] = decode(file.buffer as ArrayBuffer);
  const [compression = 1] = (page?.t259 ?? []) as number[];
  if (!page || !TIFF_COMPRESSIONS.includes(compression)) throw new PageNotRead(DAMAGED);
  decodeImage(file.buffer as ArrayBuffer, page);

  // A few rows at a time, since a whole page would take four bytes a pixel.
  const { width, height, data } = page;
  const rowBytes = data.length / height;
  let rgba: Uint8Array;
  return fromRows(page, SCAN_LIMITS.pixelsRead, (row, y) => {
    if (y % ROWS_AT_ONCE === 0) {
      const rows = data.slice(y * rowBytes, (y + ROWS_AT_ONCE) * rowBytes);
      rgba = toRGBA8({ ...page, data: rows, height: rows.length / rowBytes });
    }
    for (let x = 0, at = (y % ROWS_AT_ONCE) * width * 4; x < width; x += 1, at += 4) {
      row[x] = grayOf(rgba[at] ?? 0, rgba[at + 1] ?? 0, rgba[at + 2] ?? 0, rgba[at + 3] ?? 0);
    }
  });
}

/** PNG and JPEG, by the Leptonica that is part of Tesseract. It packs pixels into 32-bit words, highest bits first. */
function decodePicture(bytes: Buffer, tesseract: Tesseract): Gray {
  const { core, memory } = tesseract;
  const address = tesseract.withCopy(bytes, (pointer) => core._pixReadMem(pointer, bytes.length));
  if (address === 0) throw new PageNotRead(DAMAGED);
  const pix = core.wrapPointer(address, core.Pix);
  const [width, height, depth, rowWords] = [pix.get_w(), pix.get_h(), pix.get_d(), pix.get_wpl()];
  const hasAlpha = pix.get_spp() === 4;
  const palette = pix.get_colormap();
  const colours = core.getPointer(palette) && new Uint8Array(memory.buffer, palette.get_array(), palette.get_n() * 4);
  const levels = Uint8Array.from({ length: depth === 32 ? 0 : 2 ** depth }, (_, value) => {
    if (!colours) return depth === 1 ? WHITE * (1 - value) : (WHITE * value) / (2 ** depth - 1);
    const [blue = 0, green = 0, red = 0, alpha = 0] = colours.subarray(value * 4, value * 4 + 4);
    return grayOf(red, green, blue, alpha);
  });

  const words = new Int32Array(memory.buffer, pix.get_data(), rowWords * height);
  const picture = fromRows({ width, height }, SCAN_LIMITS.pixelsRead, (row, y) => {
    for (let x = 0, bit = 0; x < width; x += 1, bit += depth) {
      const word = words[y * rowWords + (bit >> 5)] ?? 0;
      row[x] =
        depth === 32
          ? grayOf(word >>> 24, (word >> 16) & 255, (word >> 8) & 255, hasAlpha ? word & 255 : WHITE)
          : (levels[(word << bit) >>> (32 - depth)] ?? 0);
    }
  });
  tesseract.withCopy(new Uint8Array(Uint32Array.of(address).buffer), (pointer) => core._pixDestroy(pointer));
  return picture;
}
