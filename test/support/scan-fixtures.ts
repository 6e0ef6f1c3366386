import { crc32, deflateSync } from 'node:zlib';
import { bufferContent } from '../../electron/engine/bytes/content.ts';
import { withPdf } from '../../electron/engine/formats/pdf/document.ts';
import { drawGray, surveyPage, withPage } from '../../electron/engine/formats/pdf/scanned-pages.ts';
import type { Gray } from '../../electron/engine/formats/picture/gray.ts';
import { buildPdfOfPages } from './document-fixtures.ts';

const SIDE = 700;

/** A square picture of a few short lines in Latin-1, which start at its top left before they are turned clockwise. */
export function drawLines(text: string, degrees = 0): Promise<Gray> {
  const [cos, sin] = [Math.cos, Math.sin].map((ratio) => ratio((degrees * Math.PI) / 180).toFixed(5));
  const lines = text.split('\n').map((line) => `(${line}) Tj T*`);
  const drawing = `${cos} ${-sin} ${sin} ${cos} 150 150 cm BT /F1 13 Tf 20 TL -100 70 Td ${lines.join(' ')} ET`;
  const pdf = buildPdfOfPages([drawing], { page: '/MediaBox [0 0 300 300]', trailer: '' });
  return withPdf(bufferContent(pdf), (document) =>
    withPage(document, 0, (page) => drawGray(page, surveyPage(page), SIDE * SIDE)),
  );
}

export function pngOf({ width, height, pixels }: Gray): Buffer {
  const number = (value: number) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
  const chunk = (type: string, data: Buffer) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    return Buffer.concat([number(data.length), body, number(crc32(body))]);
  };
  const rows = Buffer.alloc((width + 1) * height);
  for (let y = 0; y < height; y += 1) rows.set(pixels.subarray(y * width, (y + 1) * width), y * (width + 1) + 1);
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', Buffer.concat([number(width), number(height), Buffer.from([8, 0, 0, 0, 0])])),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

export async function buildScan(text: string, degrees = 0): Promise<Buffer> {
  return pngOf(await drawLines(text, degrees));
}

/** A page's `tags` are added to its own, or replace them. */
export function tiffOf(pages: (Gray & { tags?: Record<number, number> })[]): Buffer {
  const parts = [Buffer.from('II*\0\x08\0\0\0', 'latin1')];
  let position = 8;
  for (const [index, { width, height, pixels, tags }] of pages.entries()) {
    const data = deflateSync(pixels);
    const values = { 256: width, 257: height, 258: 8, 259: 8, 262: 1, 273: 0, 278: height, 279: data.length, ...tags };
    const directory = Buffer.alloc(2 + Object.keys(values).length * 12 + 4);
    values[273] = position + directory.length;
    position = values[273] + data.length;
    let at = directory.writeUInt16LE(Object.keys(values).length);
    for (const [tag, value] of Object.entries(values)) {
      at = directory.writeUInt16LE(4, directory.writeUInt16LE(Number(tag), at));
      at = directory.writeUInt32LE(value, directory.writeUInt32LE(1, at));
    }
    directory.writeUInt32LE(index < pages.length - 1 ? position : 0, at);
    parts.push(directory, data);
  }
  return Buffer.concat(parts);
}

/** For `buildPdfOfPages`: a picture over the whole width of a page, and most of its height. */
export function scannedPage({ width, height, pixels }: Gray, more = ''): Buffer {
  const picture = `BI /W ${width} /H ${height} /BPC 8 /CS /G /F /AHx ID ${Buffer.from(pixels).toString('hex')}> EI`;
  return Buffer.from(`q 595 0 0 595 0 247 cm ${picture} Q ${more}`, 'latin1');
}

/** A scanned PDF whose one page says "Forty walnut cabinets". */
export async function buildScannedPdf(): Promise<Buffer> {
  return buildPdfOfPages([scannedPage(await drawLines('Delivery note\nForty walnut cabinets'))]);
}
