import CFB from 'cfb';

export function buildCompoundDocument(streams: Record<string, Buffer>): Buffer {
  const container = CFB.utils.cfb_new();
  for (const [name, bytes] of Object.entries(streams)) CFB.utils.cfb_add(container, `/${name}`, bytes);
  return CFB.write(container, { type: 'buffer' });
}

/** Little-endian integers of `width` bytes each. */
export function integers(width: number, ...values: number[]): Buffer {
  const bytes = Buffer.alloc(width * values.length);
  for (const [index, value] of values.entries()) bytes.writeUIntLE(value, index * width, width);
  return bytes;
}

/** A Word 97 document whose pieces are stored last first, as narrow text where they allow it. */
export function buildDoc(pieces: string[], { encrypted = false } = {}): Buffer {
  let document = Buffer.alloc(1024);
  integers(2, 0xa5ec, 0xc1, 0, 0, 0, encrypted ? 0x300 : 0x200).copy(document);
  const places = pieces.toReversed().map((piece) => {
    const isWide = /[\u0100-\uffff]/.test(piece);
    const place = isWide ? document.length : 0x4000_0000 + document.length * 2;
    document = Buffer.concat([document, Buffer.from(piece, isWide ? 'utf16le' : 'latin1')]);
    return Buffer.concat([integers(2, 0), integers(4, place), integers(2, 0)]);
  });
  const ends = pieces.map((_, index) => pieces.slice(0, index + 1).join('').length);
  const formatting = Buffer.from([1, 2, 0, 9, 9]);
  const pieceTable = [integers(1, 2), integers(4, 4 + 12 * pieces.length, 0, ...ends), ...places.reverse()];
  return buildCompoundDocument({ WordDocument: document, '1Table': Buffer.concat([formatting, ...pieceTable]) });
}

export function xlsRecord(type: number, ...data: Buffer[]): Buffer {
  return Buffer.concat([integers(2, type, Buffer.concat(data).length), ...data]);
}

/** A container if its data is a list of records. */
export function pptRecord(type: number, data: Buffer | Buffer[]): Buffer {
  const bytes = Buffer.concat([data].flat());
  return Buffer.concat([integers(2, Array.isArray(data) ? 0xf : 0, type), integers(4, bytes.length), bytes]);
}
