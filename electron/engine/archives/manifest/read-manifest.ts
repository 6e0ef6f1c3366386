import * as v from 'valibot';
import { IntrayError } from '../../../contract/failure.ts';
import { addCommand } from '../../advice.ts';
import type { Chunks } from '../../bytes/content.ts';
import type { FolderList } from '../../catalogue/organising/folder-lists.ts';
import type { JobProgress } from '../../job-progress.ts';
import { folderOf, foldersAbove } from '../../layout.ts';
import { MANIFEST_FILE } from '../layout.ts';
import {
  DEEPEST,
  faultIn,
  folderListSchema,
  MANIFEST_FORMAT,
  MANIFEST_VERSION,
  type Manifest,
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

/** The manifest may come from anyone. All of it is checked before any of it is used. */
export async function readManifest(chunks: Chunks, label: string, progress: JobProgress): Promise<Manifest> {
  const records: ManifestRecord[] = [];
  // Held back, since a newer version explains it better, and that may be stated after the items.
  let fault: string | undefined;
  let outer: unknown;
  const inRoot = new Set<unknown>();
  try {
    for await (const piece of splitJson(chunks)) {
      await progress.advance();
      if ('outer' in piece) {
        outer = piece.outer;
      } else if (!fault) {
        const { success, output, issues } = v.safeParse(recordSchema, withoutStraySlash(piece.element, inRoot), {
          abortEarly: true,
        });
        if (success) records.push(output);
        else fault = `item ${records.length + 1}, ${faultIn(issues)}`;
      }
    }
  } catch (error) {
    throw error instanceof SyntaxError ? badManifest(label, error.message) : error;
  }

  if (!v.is(headingSchema, outer)) throw notAnArchive(label);
  if (outer.version > MANIFEST_VERSION) {
    throw new IntrayError(
      'refused',
      `${label} was written by a newer Intray (archive version ${outer.version}; this one reads up to ${MANIFEST_VERSION}). Update Intray to import it.`,
    );
  }
  if (fault) throw badManifest(label, fault);
  if (!Array.isArray(outer.items) || outer.items.length !== records.length) {
    throw badManifest(label, 'its items are not a list of objects');
  }
  const folders = 'folders' in outer ? folderListIn(outer, label) : undefined;
  return { records, gaps: v.parse(gapsSchema, outer.gaps), folders };
}

function folderListIn(heading: unknown, label: string): FolderList {
  const { success, output, issues } = v.safeParse(folderListSchema, heading, { abortEarly: true });
  if (!success) throw badManifest(label, faultIn(issues));
  return { library: output.library, at: output.createdAt, folders: output.folders };
}

/** Library format 4 put a slash before the path of what came out of a file in its root. `inRoot` gathers such ids. */
function withoutStraySlash(record: unknown, inRoot: Set<unknown>): unknown {
  const { id, parentId, path } = Object(record);
  if (typeof path !== 'string') return record;
  const hasStraySlash = path.startsWith('/') && inRoot.has(parentId);
  if (hasStraySlash || !path.includes('/')) inRoot.add(id);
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

/** Every record once, parents first. It refuses records that do not form trees. */
export function familiesOf(records: ManifestRecord[], label: string): Family[] {
  const ids = new Set<string>();
  const children = new Map<string | null, ManifestRecord[]>();
  for (const record of records) {
    if (ids.has(record.id)) throw badManifest(label, `two items have the id ${record.id}`);
    ids.add(record.id);
    const siblings = children.get(record.parentId);
    if (siblings) siblings.push(record);
    else children.set(record.parentId, [record]);
  }

  // What staff have put in a message's own folder comes after that message, which would else find its folder taken.
  const ownFolders = new Set(records.flatMap(({ path, ownsFolder }) => (ownsFolder ? folderOf(path) : [])));
  const ownersAround = ({ path, ownsFolder }: ManifestRecord): number =>
    foldersAbove(ownsFolder ? folderOf(path) : path).filter((folder) => ownFolders.has(folder)).length;
  const ranked = (children.get(null) ?? []).map((record) => ({ record, rank: ownersAround(record) }));
  children.set(
    null,
    ranked.sort((first, second) => first.rank - second.rank).map(({ record }) => record),
  );

  const families: Family[] = [];
  function descend(parent: ManifestRecord | undefined, family: Family | undefined, depth: number): void {
    for (const record of children.get(parent?.id ?? null) ?? []) {
      if (depth > DEEPEST) throw badManifest(label, `${record.path} is nested too deeply`);
      const joined: Family = family ?? [{ record, parent }];
      if (family) family.push({ record, parent });
      else families.push(joined);
      ids.delete(record.id);
      descend(record, record.kind === 'mailbox' ? undefined : joined, depth + 1);
    }
  }
  descend(undefined, undefined, 0);

  const [unreached] = ids;
  if (unreached) throw badManifest(label, `the item ${unreached} has no parent there, or lies within itself`);
  return families;
}
