import type { Search } from './search.ts';
export const ARCHIVE_FORMATS = ['folder', 'zip', 'bagit'] as const;
export type ArchiveFormat = (typeof ARCHIVE_FORMATS)[number];

/** With neither `ids` nor `query` it asks for the whole library. Every item brings all that came out of it. */
export interface ExportRequest {
  /** Must not exist yet. */
  destination: string;
  format: ArchiveFormat;
  ids?: string[];
  query?: string;
  /** In place of `ids`: what a list in the window shows. */
  search?: Search;
  /** Only what was added or changed from then on: a day or a time as ISO 8601, local unless it has a zone. */
  since?: string;
  /** Leaves out the files that are not as they were stored, in place of failing. */
  skipDamaged?: boolean;
  /** The age public keys to encrypt a ZIP to. */
  recipients?: string[];
}

/** Exactly as `intray export --json` prints it. `bytes` is the size of the items, not of the archive. */
export interface ExportSummary {
  destination: string;
  format: ArchiveFormat;
  items: number;
  bytes: number;
  /** The damaged files that were left out, if there are any. */
  gaps?: Finding[];
}

/** `gaps` counts the damaged files that the export left out. */
export interface ArchiveCheck {
  files: number;
  bytes: number;
  gaps: number;
}

/** Counts top-level items and the messages of mailboxes, each with its parts. */
export interface ImportSummary {
  stored: number;
  duplicates: number;
  failed: number;
  /** How many that were here already got a newer folder, name, tags or note, if any did. */
  refiled?: number;
}

/** Exactly as `intray verify --json` prints it. */
export interface Finding {
  problem: 'changed' | 'missing' | 'stray' | 'unreadable' | 'catalogue';
  /** Relative to the library or the archive, with `/`. */
  path: string;
  /** The item whose file it is, if there is one. */
  id?: string;
  message: string;
}

export interface Verification {
  files: number;
  /** The first few hundred. */
  findings: Finding[];
  findingCount: number;
  /** Unless it was the library that was checked. */
  archive?: { name: string; gaps: number };
}

export interface RebuildResult {
  /** The old catalogue was damaged or missing. If there was one, it is kept in the library's private folder. */
  replaced: boolean;
  /** How many files became items. */
  catalogued: number;
}
