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
