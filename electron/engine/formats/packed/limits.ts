const MIB = 1024 * 1024;

/** Past any of these an archive is still kept whole, and marked partial. */
export const ARCHIVE_LIMITS = {
  /** For an archive, and for the input that it came in, each together with all the archives inside it. */
  bytesFactor: 100,
  bytesFloor: 512 * MIB,
  /** Each KiB of its size allows one entry and one inner archive, but never fewer than these. */
  entriesFloor: 10_000,
  innerArchivesFloor: 100,
  /** For each archive by itself. */
  entries: 100_000,
  /** Enough for the dictionary of 7-Zip's strongest setting. */
  memoryBytes: 288 * MIB,
  silenceMilliseconds: 30_000,
} as const;
