// What a picture's headers say of its pages. No pixel is decoded.

import { bufferContent, type Content } from '../../bytes/content.ts';

export interface PicturePage {
  /** In pixels, as they are stored. */
  width: number;
  height: number;
  /** From 1 to 8, as in TIFF and Exif. */
  orientation: number;
  /** A pixel's height over its width. That of a fax is about 2. */
  pixelShape: number;
  /** Where a TIFF describes this page. */
  directory?: { start: number; end: number };
}

const TAGS = { kind: 254, width: 256, height: 257, orientation: 274, xResolution: 282, yResolution: 283 };
const TYPES = { short: 3, fraction: 5 };
const THUMBNAIL = 1;
const ENTRY_BYTES = 12;
const MOST_DIRECTORIES = 10_000;
const JPEG_FRAMES = [0xc0, 0xc1, 0xc2, 0xc3, 0xc5, 0xc6, 0xc7, 0xc9, 0xca, 0xcb, 0xcd, 0xce, 0xcf];
const JPEG_EXIF = 0xe1;

/** Empty unless it is a PNG, JPEG or TIFF whose headers can be read. */
export async function picturePages(content: Content): Promise<PicturePage[]> {
  const head = await content.read(0, 24);
  const signature = head.toString('latin1');
  if (head.length < 24) return [];
  if (/^\x89PNG.{8}IHDR/s.test(signature)) {
    return [{ width: head.readUInt32BE(16), height: head.readUInt32BE(20), orientation: 1, pixelShape: 1 }];
  }
  if (signature.startsWith('\xff\xd8')) return jpegPages(content);

  const pictures = (await tiffDirectories(content)).filter(({ width, height }) => width > 0 && height > 0);
  const full = pictures.filter(({ isThumbnail }) => !isThumbnail);
  return full.length > 0 ? full : pictures;
}

async function jpegPages(content: Content): Promise<PicturePage[]> {
  let orientation: number | undefined;
  for (let position = 2; ; ) {
    const segment = await content.read(position, 10);
    const marker = segment[1] ?? 0;
    if (segment.length < 10 || segment[0] !== 0xff) return [];
    if (JPEG_FRAMES.includes(marker)) {
      const [height, width] = [segment.readUInt16BE(5), segment.readUInt16BE(7)];
      return [{ width, height, orientation: orientation ?? 1, pixelShape: 1 }];
    }
    const length = segment.readUInt16BE(2);
    if (marker === JPEG_EXIF && segment.toString('latin1', 4, 8) === 'Exif') {
      const [exif] = await tiffDirectories(bufferContent(await content.read(position + 10, length)));
      orientation ??= exif?.orientation;
    }
    // A marker may be padded with 0xff.
    position += marker === 0xff ? 1 : 2 + length;
  }
}

/** Those that come before any damage. */
async function tiffDirectories(content: Content): Promise<(PicturePage & { isThumbnail: boolean })[]> {
  const head = await content.read(0, 8);
  const isLittleEndian = head.toString('latin1', 0, 4) === 'II*\0';
  if (!isLittleEndian && head.toString('latin1', 0, 4) !== 'MM\0*') return [];
  const integer = (bytes: Buffer, at: number, size: number): number =>
    at + size > bytes.length ? 0 : bytes[isLittleEndian ? 'readUIntLE' : 'readUIntBE'](at, size);

  async function numberIn(entries: Buffer, tag: number): Promise<number> {
    for (let at = 0; at + ENTRY_BYTES <= entries.length; at += ENTRY_BYTES) {
      if (integer(entries, at, 2) !== tag) continue;
      const type = integer(entries, at + 2, 2);
      const value = integer(entries, at + 8, type === TYPES.short ? 2 : 4);
      if (type !== TYPES.fraction) return value;
      const fraction = await content.read(value, 8);
      return integer(fraction, 0, 4) / integer(fraction, 4, 4);
    }
    return 0;
  }

  const found = new Map<number, PicturePage & { isThumbnail: boolean }>();
  for (let start = integer(head, 4, 4); start > 0 && !found.has(start) && found.size < MOST_DIRECTORIES; ) {
    const length = integer(await content.read(start, 2), 0, 2) * ENTRY_BYTES;
    const entries = await content.read(start + 2, length + 4);
    if (length === 0 || entries.length < length) break;
    const shape = (await numberIn(entries, TAGS.xResolution)) / (await numberIn(entries, TAGS.yResolution));
    found.set(start, {
      width: await numberIn(entries, TAGS.width),
      height: await numberIn(entries, TAGS.height),
      orientation: (await numberIn(entries, TAGS.orientation)) || 1,
      pixelShape: shape >= 1 / 4 && shape <= 4 ? shape : 1,
      directory: { start, end: start + 2 + length },
      isThumbnail: Boolean((await numberIn(entries, TAGS.kind)) & THUMBNAIL),
    });
    start = integer(entries, length, 4);
  }
  return [...found.values()];
}

/** Too small to hold a line of writing that anyone would search for. */
export function isIcon({ width, height }: { width: number; height: number }): boolean {
  return Math.max(width, height) <= 256 || Math.min(width, height) < 20;
}
