import { isPreviewedImage } from '../../../contract/addresses.ts';
import { typeBySignature } from '../signatures.ts';

/** The extension of each kind of `\pict`. A bitmap that depends on its device is no file format. */
const KINDS = new Map(
  Object.entries({
    pngblip: 'png',
    jpegblip: 'jpg',
    dibitmap: 'bmp',
    emfblip: 'emf',
    wmetafile: 'wmf',
    macpict: 'pct',
    pmmetafile: 'met',
  }),
);

const FILE_HEADER_BYTES = 14;
const CORE_HEADER_BYTES = 12;
const INFO_HEADER_BYTES = 40;
const BIT_FIELDS = 3;

/** Where the bitmap begins in each record of MS-WMF that draws one, and where its place is given in MS-EMF. */
const WMF_BITMAP_AT: Record<number, number> = { 2368: 22, 2881: 26, 3379: 24, 3907: 28 };
const EMF_BITMAP_AT: Record<number, number> = { 76: 84, 77: 84, 80: 48, 81: 48, 114: 84 };
const WMF_HEADER_BYTES = 18;
const PLACEABLE_HEADER_BYTES = 22;
/** Below this share of a metafile, a bitmap is only a detail of a drawing. */
const LEAST_BITMAP_SHARE = 0.3;

/** A `\pict` group. Its data is decoded only for those who ask. */
export class Picture {
  extension = 'bin';
  /** The document ends inside it. */
  isCut = true;
  readonly #measures = new Map<string, number>();
  #hex = '';
  #binary = '';

  obey(word: string, parameter: number): void {
    this.extension = KINDS.get(word) ?? this.extension;
    if (/^pic([wh]goal|scale[xy])$/.test(word)) this.#measures.set(word, parameter);
  }

  addHex(hex: string): void {
    this.#hex += hex;
  }

  addBinary(bytes: string): void {
    this.#binary += bytes;
  }

  /** In twips, as it is shown. Zero where the document does not say. */
  get size(): { width: number; height: number } {
    const scaled = (goal: string, scale: string): number =>
      ((this.#measures.get(goal) ?? 0) * (this.#measures.get(scale) || 100)) / 100;
    return { width: scaled('picwgoal', 'picscalex'), height: scaled('pichgoal', 'picscaley') };
  }

  /** As a file of its own. */
  bytes(): Buffer {
    const data = this.#binary ? Buffer.from(this.#binary, 'latin1') : Buffer.from(this.#hex.replace(/\s+/g, ''), 'hex');
    return (this.extension === 'bmp' && bitmapFile(data)) || data;
  }
}

/** A picture as a browser can draw it. A metafile qualifies when it only wraps a bitmap, as pasted screenshots do. */
export function drawable(bytes: Buffer): { mediaType: string; bytes: Buffer } | undefined {
  const mediaType = typeBySignature(bytes)?.mediaType ?? '';
  if (isPreviewedImage(mediaType)) return { mediaType, bytes };
  const [only, another] =
    mediaType === 'image/emf' ? bitmapsInEmf(bytes) : bitmapsInWmf(bytes, mediaType === 'image/wmf');
  const file = only && !another && only.length >= bytes.length * LEAST_BITMAP_SHARE ? bitmapFile(only) : undefined;
  return file && { mediaType: 'image/bmp', bytes: file };
}

/** Puts a file's header before a device-independent bitmap. Undefined if it is none. */
function bitmapFile(bitmap: Buffer): Buffer | undefined {
  const headerBytes = bitmap.length >= 16 ? bitmap.readUInt32LE() : 0;
  const isCore = headerBytes === CORE_HEADER_BYTES;
  if (headerBytes > bitmap.length || (!isCore && headerBytes < INFO_HEADER_BYTES)) return undefined;
  const depth = bitmap.readUInt16LE(isCore ? 10 : 14);
  const colours = (!isCore && bitmap.readUInt32LE(32)) || (depth > 0 && depth <= 8 ? 2 ** depth : 0);
  const masks = headerBytes === INFO_HEADER_BYTES && bitmap.readUInt32LE(16) === BIT_FIELDS ? 12 : 0;
  const pixelsAt = headerBytes + masks + colours * (isCore ? 3 : 4);
  if (pixelsAt > bitmap.length) return undefined;

  const header = Buffer.alloc(FILE_HEADER_BYTES);
  header.write('BM');
  header.writeUInt32LE(FILE_HEADER_BYTES + bitmap.length, 2);
  header.writeUInt32LE(FILE_HEADER_BYTES + pixelsAt, 10);
  return Buffer.concat([header, bitmap]);
}

function* bitmapsInWmf(file: Buffer, isPlaceable: boolean): Generator<Buffer> {
  let position = WMF_HEADER_BYTES + (isPlaceable ? PLACEABLE_HEADER_BYTES : 0);
  while (position + 6 <= file.length) {
    const size = 2 * file.readUInt32LE(position);
    if (size < 6) return;
    const start = WMF_BITMAP_AT[file.readUInt16LE(position + 4)];
    if (start && size > start + CORE_HEADER_BYTES) yield file.subarray(position + start, position + size);
    position += size;
  }
}

function* bitmapsInEmf(file: Buffer): Generator<Buffer> {
  for (let position = 0; position + 8 <= file.length; ) {
    const size = file.readUInt32LE(position + 4);
    if (size < 8) return;
    const at = EMF_BITMAP_AT[file.readUInt32LE(position)];
    const record = at ? file.subarray(position, position + size) : undefined;
    if (at && record && record.length >= at + 16 && record.readUInt32LE(at + 4) > 0) {
      const piece = (place: number): Buffer =>
        record.subarray(record.readUInt32LE(place)).subarray(0, record.readUInt32LE(place + 4));
      yield Buffer.concat([piece(at), piece(at + 8)]);
    }
    position += size;
  }
}
