import type { Chunks, OpenContent } from '../bytes/content.ts';

// The names of an archive's own files, relative to the folder that holds its items.
export const MANIFEST_FILE = 'manifest.json';
export const INDEX_FILE = 'index.csv';
export const CHECKSUM_FILE = 'SHA256SUMS';
export const GAPS_FILE = 'gaps.csv';

// A bag keeps that folder as its payload, and has its own name for the checksums.
export const BAG_PAYLOAD = 'data/';
export const BAG_CHECKSUM_FILE = 'manifest-sha256.txt';
export const BAG_TAG_CHECKSUM_FILE = 'tagmanifest-sha256.txt';

export interface ArchiveFile {
  /** Relative to the archive, with `/`. */
  path: string;
  size: number;
  modified: Date;
  mediaType: string;
  /** Read to its end before the next file is asked for. */
  chunks: Chunks;
}

/**
 * Where an export goes. Each method writes all of it durably or leaves nothing, which includes when its source throws,
 * and fails with the code `exists` rather than overwrite.
 */
export interface Target {
  writeFile(chunks: Chunks): Promise<void>;
  writeFolder(files: AsyncIterable<ArchiveFile>): Promise<void>;
}

/** Where an archive comes from: one file, which is a ZIP and may be encrypted, or all the files below a folder. */
export type ArchiveSource = { file: OpenContent } | { files: SourceFiles };

export interface SourceFiles<Place = unknown> {
  list(): AsyncIterable<SourceFile<Place>>;
  chunksOf(file: SourceFile<Place>): Chunks;
}

/** It survives JSON, since there may be millions. */
export interface SourceFile<Place = unknown> {
  /** Relative to the folder or the ZIP, with `/`. It is only ever compared, never opened or written to. */
  path: string;
  size: number;
  /** What its source needs to read it. */
  place: Place;
}

/** As both `sha256sum -c` and BagIt read it. */
export function checksumLine(sha256: string, path: string): string {
  return `${sha256}  ${path}\n`;
}
