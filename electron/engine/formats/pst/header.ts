import type { Content } from '../../bytes/content.ts';
import { ENCODING } from './encoding.ts';

const HEADER_BYTES = 514;
const FIRST_UNICODE_VERSION = 21;
const FIRST_LARGE_PAGE_VERSION = 36;

/** The sizes and offsets in which the three generations of the format differ. */
export interface Variant {
  /** Of a block id or a file offset. */
  wordBytes: 4 | 8;
  pageBytes: number;
  /** Offsets within a page of a B-tree. */
  page: { count: number; entryBytes: number; level: number; trailer: number; id: number; checksum: number };
  /** Offsets within the header. */
  header: { fileSize: number; nodeTree: number; blockTree: number; encoding: number };
  /** An OST of Outlook 2013 or later, with larger blocks that may be deflated. MS-PST does not describe it. */
  isLarge: boolean;
}

const ANSI: Variant = {
  wordBytes: 4,
  pageBytes: 512,
  page: { count: 496, entryBytes: 498, level: 499, trailer: 500, id: 504, checksum: 508 },
  header: { fileSize: 168, nodeTree: 184, blockTree: 192, encoding: 461 },
  isLarge: false,
};
const UNICODE: Variant = {
  wordBytes: 8,
  pageBytes: 512,
  page: { count: 488, entryBytes: 490, level: 491, trailer: 496, id: 504, checksum: 500 },
  header: { fileSize: 184, nodeTree: 216, blockTree: 232, encoding: 513 },
  isLarge: false,
};
const LARGE: Variant = {
  ...UNICODE,
  pageBytes: 4096,
  page: { count: 4056, entryBytes: 4060, level: 4061, trailer: 4072, id: 4080, checksum: 4076 },
  isLarge: true,
};

export interface Reference {
  id: number;
  offset: number;
}

export interface Header {
  variant: Variant;
  encoding: number;
  fileSize: number;
  nodeTree: Reference;
  blockTree: Reference;
}

export async function readHeader(content: Content): Promise<Header> {
  const bytes = await content.read(0, HEADER_BYTES);
  if (bytes.toString('latin1', 0, 4) !== '!BDN') throw new Error('it does not begin as an Outlook data file does');
  if (bytes.length < HEADER_BYTES) throw new Error('the file is cut short');
  const version = bytes.readUInt16LE(10);
  const variant = version >= FIRST_LARGE_PAGE_VERSION ? LARGE : version >= FIRST_UNICODE_VERSION ? UNICODE : ANSI;
  const encoding = bytes.readUInt8(variant.header.encoding);
  if (encoding > ENCODING.cyclic) {
    throw new Error('it is encrypted by Windows Information Protection, or its header is damaged');
  }
  return {
    variant,
    encoding,
    fileSize: wordAt(bytes, variant.header.fileSize, variant),
    nodeTree: referenceAt(bytes, variant.header.nodeTree, variant),
    blockTree: referenceAt(bytes, variant.header.blockTree, variant),
  };
}

export function wordAt(bytes: Buffer, offset: number, { wordBytes }: Variant): number {
  return bytes.readUInt32LE(offset) + (wordBytes === 8 ? bytes.readUInt32LE(offset + 4) * 2 ** 32 : 0);
}

export function referenceAt(bytes: Buffer, offset: number, variant: Variant): Reference {
  return { id: wordAt(bytes, offset, variant), offset: wordAt(bytes, offset + variant.wordBytes, variant) };
}
