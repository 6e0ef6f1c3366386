import { decode, decodeImage, type IFD, toRGBA8 } from 'utif2';
import { type Size, Unreadable } from './calls.ts';

const MOST_PIXELS = 80e6;
const TAGS = {
  kind: 254,
  width: 256,
  height: 257,
  compression: 259,
  orientation: 274,
  xResolution: 282,
  yResolution: 283,
  unit: 296,
};
const THUMBNAIL = 1;
const CENTIMETRES = 3;
/** None, three for faxes, LZW, two for JPEG, two for Deflate, and PackBits. UTIF would draw any other as black. */
const COMPRESSIONS = [1, 2, 3, 4, 5, 6, 7, 8, 32946, 32773];
/** For each orientation from 1 to 8, where a step right and a step down in the stored picture lead. */
const ORIENTATIONS = [
  [1, 0, 0, 1],
  [-1, 0, 0, 1],
  [-1, 0, 0, -1],
  [1, 0, 0, -1],
  [0, 1, 1, 0],
  [0, 1, -1, 0],
  [0, -1, -1, 0],
  [0, -1, 1, 0],
];

/** A reader frame serves one file. */
let opened: { bytes: ArrayBuffer; pages: IFD[] } | undefined;

export function openTiff(bytes: ArrayBuffer): Size[] {
  const pictures = decode(bytes).filter((page) => tag(page, 'width') > 0 && tag(page, 'height') > 0);
  const full = pictures.filter((page) => !(tag(page, 'kind') & THUMBNAIL));
  const pages = full.length > 0 ? full : pictures;
  if (!pages[0]) throw new Unreadable('damaged');
  if (pages.every(isTooLarge)) throw new Unreadable('large');
  opened = { bytes, pages };
  return pages.map(sizeOf);
}

export async function drawTiffPage(index: number, mostWidth: number): Promise<ImageBitmap> {
  const tags = opened?.pages[index];
  if (!opened || !tags || !COMPRESSIONS.includes(tag(tags, 'compression') || 1)) throw new Unreadable('damaged');
  if (isTooLarge(tags)) throw new Unreadable('large');
  // A copy, since UTIF keeps the pixels in what it is given.
  const page = { ...tags };
  decodeImage(opened.bytes, page);
  const pixels = new ImageData(new Uint8ClampedArray(toRGBA8(page).buffer as ArrayBuffer), page.width, page.height);

  const size = sizeOf(page);
  const width = Math.ceil(Math.min(mostWidth, Math.max(page.width, page.height)));
  const height = Math.ceil((width * size.height) / size.width);
  const [across, down] = isTurned(page) ? [height, width] : [width, height];
  const picture = await createImageBitmap(pixels);

  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext('2d') as OffscreenCanvasRenderingContext2D;
  // Otherwise thin strokes drop out of a page that is made smaller.
  context.imageSmoothingQuality = 'high';
  const turn = ORIENTATIONS[tag(page, 'orientation') - 1] ?? [1, 0, 0, 1];
  context.setTransform(new DOMMatrix([...turn, width / 2, height / 2]));
  context.drawImage(picture, -across / 2, -down / 2, across, down);
  picture.close();
  return canvas.transferToImageBitmap();
}

/** A fax has half as many dots down as across, so its pixels alone would give a squat page. */
function sizeOf(page: IFD): Size {
  const perUnit = tag(page, 'unit') === CENTIMETRES ? 96 / 2.54 : 96;
  const [across, down] = [tag(page, 'xResolution'), tag(page, 'yResolution')];
  const isStated = across >= 10 && down >= 10;
  const width = tag(page, 'width') * (isStated ? perUnit / across : 1);
  const height = tag(page, 'height') * (isStated ? perUnit / down : 1);
  return isTurned(page) ? { width: height, height: width } : { width, height };
}

function isTurned(page: IFD): boolean {
  return tag(page, 'orientation') >= 5 && tag(page, 'orientation') <= 8;
}

function isTooLarge(page: IFD): boolean {
  return tag(page, 'width') * tag(page, 'height') > MOST_PIXELS;
}

/** 0 where it is missing. A fraction comes as a pair. */
function tag(page: IFD, name: keyof typeof TAGS): number {
  const [first] = (page[`t${TAGS[name]}`] ?? []) as (number | [number, number])[];
  const value = Array.isArray(first) ? first[0] / first[1] : Number(first);
  return Number.isFinite(value) ? value : 0;
}
