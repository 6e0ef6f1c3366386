import { posix } from 'node:path';
import { Connection } from '../sqlite/connection.ts';
import { openSqlite } from '../sqlite/open.ts';
import type { Stamp } from '../stamps.ts';
import type { EarlierItem } from './earlier-items.ts';

/** A file in the library that is about to be catalogued. */
export interface FoundFile extends Stamp {
  path: string;
  sha256: string;
  isWritable: boolean;
  /** What a lost catalogue knew of it. */
  earlier?: EarlierItem;
  /** The item of which it is a new version. */
  editOf?: string;
  /** For a file in the trash, the id that it is named after. */
  trashedId?: string;
}

/** A part of a message or mailbox that is being looked for. */
export interface WantedPart {
  sha256: string;
  name: string;
  parent: FoundFile | { path: string };
  parentId: string;
  /** How many folders below its parent it may lie. */
  reach: number;
}

/** Files are catalogued in this order, so that a message comes before what came out of it. */
const RANK = { earlierInput: 0, unknown: 1, earlierPart: 2, neverPart: 3 };

const SCHEMA = `
  PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA temp_store = MEMORY; BEGIN;
  CREATE TABLE files (path PRIMARY KEY, name, depth, sha256, rank, position, earlier_id, earlier_parent, is_taken, file);
  CREATE INDEX files_by_hash ON files (sha256, path) WHERE NOT is_taken;
  CREATE INDEX files_by_parent ON files (earlier_parent, sha256) WHERE NOT is_taken;
  CREATE INDEX files_by_id ON files (earlier_id);
  CREATE INDEX files_in_order ON files (rank, position, path)`;

/** Leaves room for any file's size. */
const POSITIONS_PER_DEPTH = 2 ** 44;

/** The files to catalogue, in a scratch database so that memory does not grow with their number. */
export class FoundFiles {
  readonly #scratch: Connection;

  constructor(path: string) {
    this.#scratch = new Connection(openSqlite(path, {}).exec(SCHEMA));
  }

  /** Replaces what was noted for the same path. */
  add(file: FoundFile): void {
    const { path, sha256, size, earlier } = file;
    const depth = depthOf(path);
    // What came out of a file lies deeper than it, or beside it and is smaller.
    const position = earlier?.number ?? depth * POSITIONS_PER_DEPTH - size;
    const { id = null, parentId = null } = earlier?.item ?? {};
    this.#scratch
      .sql('INSERT OR REPLACE INTO files VALUES (?, ?, ?, ?, ?, ?, ?, ?, 0, ?)')
      .run(path, posix.basename(path), depth, sha256, rankOf(file), position, id, parentId, JSON.stringify(file));
  }

  hasEarlier(id: string): boolean {
    return this.#scratch.sql('SELECT 1 FROM files WHERE earlier_id = ?').get(id) !== undefined;
  }

  hasAnyBelow(folder: string): boolean {
    return this.#scratch.sql('SELECT 1 FROM files WHERE path > ? AND path < ?').get(...rangeOf(folder)) !== undefined;
  }

  /** Those not yet taken when their turn comes. The table may be changed meanwhile. */
  *outermostFirst(): Generator<FoundFile> {
    const next = this.#scratch.sql<{ rank: number; position: number; path: string; file: string }>(`
      SELECT rank, position, path, file FROM files WHERE (rank, position, path) > (?, ?, ?) AND NOT is_taken
      ORDER BY rank, position, path LIMIT 1`);
    for (let row = next.get(-1, 0, ''); row; row = next.get(row.rank, row.position, row.path)) {
      yield JSON.parse(row.file);
    }
  }

  /** False if it was taken before. */
  take({ path }: FoundFile): boolean {
    return this.#scratch.sql('UPDATE files SET is_taken = 1 WHERE path = ? AND NOT is_taken').run(path).changes > 0;
  }

  /** The file that was this parent's part before; else, of those in reach, the nearest, and then the one of its name. */
  takePart({ sha256, name, parent, parentId, reach }: WantedPart): FoundFile | undefined {
    const known = this.#scratch.sql<string>(`
      SELECT file FROM files WHERE earlier_parent = ? AND sha256 = ? AND NOT is_taken ORDER BY position LIMIT 1`);
    const nearest = this.#scratch.sql<string>(`
      SELECT file FROM files INDEXED BY files_by_hash
      WHERE sha256 = ? AND path > ? AND path < ? AND NOT is_taken AND depth <= ? AND rank IN (?, ?)
      ORDER BY depth, name <> ?, path LIMIT 1`);
    // A part that is known to have had a parent can only be that of one which is not known.
    const ranks = [RANK.unknown, 'earlier' in parent ? RANK.unknown : RANK.earlierPart];
    const range = rangeOf(posix.dirname(parent.path));
    const text =
      known.pluck().get(parentId, sha256) ??
      nearest.pluck().get(sha256, ...range, depthOf(parent.path) + reach, ...ranks, name);
    const file: FoundFile | undefined = text && JSON.parse(text);
    return file && this.take(file) ? file : undefined;
  }

  close(): void {
    this.#scratch.database.close();
  }
}

function rankOf({ earlier, editOf, trashedId }: FoundFile): number {
  if (earlier) return earlier.item.parentId === null ? RANK.earlierInput : RANK.earlierPart;
  return editOf || trashedId ? RANK.neverPart : RANK.unknown;
}

function depthOf(path: string): number {
  return path.split('/').length;
}

/** The paths below a folder lie between these. `.` is the library itself. */
function rangeOf(folder: string): [string, string] {
  return folder === '.' ? ['', '\u{10ffff}'] : [`${folder}/`, `${folder}0`];
}
