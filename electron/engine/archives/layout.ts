import type { Chunks } from '../bytes/content.ts';

// The names of an archive's own files, relative to the folder that holds its items.
export const MANIFEST_FILE = 'manifest.json';
export const INDEX_FILE = 'index.csv';
export const CHECKSUM_FILE = 'SHA256SUMS';

// A bag keeps that folder as its payload, and has its own name for the checksums.
export const BAG_PAYLOAD = 'data/';
export const BAG_CHECKSUM_FILE = 'manifest-sha256.txt';

/** Begins the name of the folder that an export works in. */
export const UNFINISHED_PREFIX = '.intray-unfinished-';

export interface ArchiveFile {
  /** Relative to the archive, with `/`. */
  path: string;
  size: number;
  modified: Date;
  mediaType: string;
  /** Read to its end before the next file is asked for. */
  chunks: Chunks;
}

/** As both `sha256sum -c` and BagIt read it. */
export function checksumLine(sha256: string, path: string): string {
  return `${sha256}  ${path}\n`;
}
