import * as v from 'valibot';
import { IntrayError } from '../../../contract/failure.ts';
import { addCommand } from '../../advice.ts';
import type { Chunks } from '../../bytes/content.ts';
import type { FolderList } from '../../catalogue/organising/folder-lists.ts';
import { ScratchMap } from '../../catalogue/sqlite/scratch-map.ts';
import type { JobProgress } from '../../job-progress.ts';
import { folderOf, foldersAbove } from '../../layout.ts';
import { MANIFEST_FILE } from '../layout.ts';
import {
  DEEPEST,
  faultIn,
  folderListSchema,
  MANIFEST_FORMAT,
  MANIFEST_VERSION,
  type ManifestRecord,
  recordSchema,
} from './manifest.ts';
import { splitJson } from './split-json.ts';

export interface Member {
  record: ManifestRecord;
  parent: ManifestRecord | undefined;
}

/** What is imported whole or not at all: a top-level item or a mailbox's message first, then its parts. */
export type Family = [Member, ...Member[]];

const headingSchema = v.object({
  format: v.literal(MANIFEST_FORMAT),
  version: v.pipe(v.number(), v.integer(), v.minValue(1)),
  items: v.optional(v.unknown()),
  gaps: v.optional(v.unknown()),
});
const gapsSchema = v.fallback(v.pipe(v.number(), v.safeInteger(), v.minValue(0)), 0);

/** The group of the records that have no parent. */
const TOP = '';

/** An archive's records. It may come from anyone, so all of it is checked before any of it is used. */
export class Manifest {
  bytes = 0;
  /** How many damaged files the export left out. */
  gaps = 0;
  /** Unless the export was of a search or of chosen items. */
  folders: FolderList | undefined;
  hasEdits = false;
  /** By id, and grouped by parent. */
  readonly #records = new ScratchMap<ManifestRecord>();
  readonly #ownFolders = new ScratchMap<0>();
  /** The top-level records that lie in other items' own folders, grouped by in how many. */
  readonly #guests = new ScratchMap<ManifestRecord>();
  #mostOwners = 0;

  get count(): number {
    return this.#records.size;
  }

  async read(chunks: Chunks, label: string, progress: JobProgress): Promise<void> {
    // Held back, since a newer version explains it better, and that may be stated after the items.
    let fault: string | undefined;
    let outer: unknown;
    const inRoot = new ScratchMap<0>();
    try {
      for await (const piece of splitJson(chunks)) {
        await progress.advance();
        if ('outer' in piece) outer = piece.outer;
        else fault ??= this.#add(withoutStraySlash(piece.element, inRoot));
      }
    } catch (error) {
      throw error instanceof SyntaxError ? badManifest(label, error.message) : error;
    } finally {
      inRoot.clear();
    }

    if (!v.is(headingSchema, outer)) throw notAnArchive(label);
    if (outer.version > MANIFEST_VERSION) {
      throw new IntrayError(
        'refused',
        `${label} was written by a newer Intray (archive version ${outer.version}; this one reads up to ${MANIFEST_VERSION}). Update Intray to import it.`,
      );
    }
    if (fault) throw badManifest(label, fault);
    if (!Array.isArray(outer.items) || outer.items.length !== this.count) {
      throw badManifest(label, 'its items are not a list of objects');
    }
    this.gaps = v.parse(gapsSchema, outer.gaps);
    this.folders = 'folders' in outer ? folderListIn(outer, label) : undefined;
  }

  /** Refuses records that do not form trees. Call it before `families`. */
  async checkTrees(label: string, progress: JobProgress): Promise<void> {
    let reached = 0;
    for (const top of this.#records.values(TOP)) {
      const folders = foldersAbove(top.ownsFolder ? folderOf(top.path) : top.path);
      const owners = folders.filter((folder) => this.#ownFolders.has(folder)).length;
      if (owners > 0) this.#guests.add(top.id, top, String(owners));
      this.#mostOwners = Math.max(this.#mostOwners, owners);
      for (const [record, depth] of this.#treeOf(top)) {
        if (depth > DEEPEST) throw badManifest(label, `${record.path} is nested too deeply`);
        reached += 1;
        await progress.advance();
      }
    }
    this.#ownFolders.clear();
    for (const { id } of reached < this.count ? this.records() : []) {
      if (!this.#leadsToTop(id)) throw badManifest(label, `the item ${id} has no parent there, or lies within itself`);
      await progress.advance();
    }
  }

  /** In the order of the manifest. */
  records(): Generator<ManifestRecord> {
    return this.#records.values();
  }

  /** Every record once, parents first. */
  *families(): Generator<Family> {
    for (const record of this.#records.values(TOP)) {
      if (!this.#guests.has(record.id)) yield* this.#familiesFrom({ record, parent: undefined });
    }
    // What staff have put in a message's own folder comes after that message, which would else find its folder taken.
    for (let owners = 1; owners <= this.#mostOwners; owners += 1) {
      for (const record of this.#guests.values(String(owners)))
        yield* this.#familiesFrom({ record, parent: undefined });
    }
  }

  clear(): void {
    for (const map of [this.#records, this.#ownFolders, this.#guests]) map.clear();
  }

  /** Gives what is wrong with it, if anything is. */
  #add(element: unknown): string | undefined {
    const { success, output: record, issues } = v.safeParse(recordSchema, element, { abortEarly: true });
    if (!success) return `item ${this.count + 1}, ${faultIn(issues)}`;
    if (!this.#records.add(record.id, record, record.parentId ?? TOP)) return `two items have the id ${record.id}`;
    if (record.ownsFolder) this.#ownFolders.add(folderOf(record.path), 0);
    this.bytes += record.size;
    this.hasEdits ||= record.editedAt !== undefined;
    return undefined;
  }

  *#treeOf(record: ManifestRecord, depth = 0): Generator<[ManifestRecord, depth: number]> {
    yield [record, depth];
    for (const child of this.#records.values(record.id)) yield* this.#treeOf(child, depth + 1);
  }

  #leadsToTop(id: string, depth = 0): boolean {
    const parentId = this.#records.get(id)?.parentId;
    return parentId === null || (parentId !== undefined && depth < DEEPEST && this.#leadsToTop(parentId, depth + 1));
  }

  *#familiesFrom(first: Member): Generator<Family> {
    const family: Family = [first];
    const addParts = (parent: ManifestRecord): void => {
      for (const record of parent.kind === 'mailbox' ? [] : this.#records.values(parent.id)) {
        family.push({ record, parent });
        addParts(record);
      }
    };
    addParts(first.record);
    yield family;
    for (const { record: parent } of family.filter(({ record }) => record.kind === 'mailbox')) {
      for (const record of this.#records.values(parent.id)) yield* this.#familiesFrom({ record, parent });
    }
  }
}

function folderListIn(heading: unknown, label: string): FolderList {
  const { success, output, issues } = v.safeParse(folderListSchema, heading, { abortEarly: true });
  if (!success) throw badManifest(label, faultIn(issues));
  return { library: output.library, at: output.createdAt, folders: output.folders };
}

/** Library format 4 put a slash before the path of what came out of a file in its root. `inRoot` gathers such ids. */
function withoutStraySlash(record: unknown, inRoot: ScratchMap<0>): unknown {
  const { id, parentId, path } = Object(record);
  if (typeof path !== 'string') return record;
  const hasStraySlash = path.startsWith('/') && inRoot.has(String(parentId));
  if (hasStraySlash || !path.includes('/')) inRoot.add(String(id), 0);
  return hasStraySlash ? { ...Object(record), path: path.slice(1) } : record;
}

export function badManifest(label: string, fault: string): IntrayError {
  return new IntrayError(
    'damaged',
    `The ${MANIFEST_FILE} of ${label} is damaged (${fault}), so nothing can be imported. Use another copy, or add the files with ${addCommand()}.`,
  );
}

export function notAnArchive(label: string): IntrayError {
  return new IntrayError(
    'refused',
    `${label} is not an archive that Intray exported. To store it as it is, use ${addCommand()}.`,
  );
}
