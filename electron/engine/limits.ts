const MIB = 1024 * 1024;

/** Past any of these an input is still kept whole, and marked partial. */
export const LIMITS = {
  messageBytesInMemory: 512 * MIB,
  nesting: 32,
  partsInMessage: 10_000,
  unpackedBytesFactor: 64,
  unpackedBytesFloor: 256 * MIB,
  textCharacters: 5_000_000,
  textMilliseconds: 30_000,
} as const;

/** Past any of these a page is left unread, and its file gets a warning. */
export const SCAN_LIMITS = {
  /** Scanned pages in one file. */
  pages: 1000,
  /** Of one picture. A sheet of A4 at 600 dots an inch has 35 million. */
  pixels: 51_000_000,
  /** A larger page is not refused, but read at a smaller size. A3 at 300 dots an inch just fits. */
  pixelsRead: 18_000_000,
  pictureBytes: 128 * MIB,
  milliseconds: 300_000,
  /** How far the process may grow. */
  memoryBytes: 380 * MIB,
} as const;
