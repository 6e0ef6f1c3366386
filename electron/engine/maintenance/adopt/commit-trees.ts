import { posix } from 'node:path';
import { IntrayError } from '../../../contract/failure.ts';
import type { Item } from '../../../contract/item.ts';
import type { FoundFile } from '../../catalogue/recovery/found-files.ts';
import { isSameStamp } from '../../catalogue/stamps.ts';
import type { CatalogueWriter, Entry } from '../../catalogue/writer.ts';
import { placeBeside } from '../../filing/beside.ts';
import { sourceChanged } from '../../ingest/sources/input.ts';
import type { Described } from '../../ingest/unpack/describe.ts';
import { makeDurable } from '../../storage/flush.ts';
import type { Library, Scratch, Write } from '../../storage/library.ts';
import { isDiskFault } from '../../system-errors.ts';

export interface AdoptOptions {
  /** The files are new to the library: a message's parts that do not lie beside it are taken out. */
  extracts: boolean;
  signal?: AbortSignal;
  /** Once it has committed. */
  onAdopted(item: Item, outcome: 'found' | 'edited'): void;
  /** The file is left as it is, and the others go on. */
  onFailure(path: string, error: unknown): void;
}

/** An item to be: a file where it lies, or a part in staging, whose `path` is then relative to its parent's folder. */
export interface Member {
  entry: Entry;
  file?: FoundFile;
  extracted?: string;
}

/** A file and its parts, parents first. */
export interface AdoptedTree {
  members: Member[];
  scratch: Scratch;
}

type Report = { item: Item; outcome: 'found' | 'edited' } | { path: string; error: unknown };

/** What reading a file showed, with what only a lost catalogue can tell: its id, given name, tags and the like. */
export function entryOf(
  { item: read, facts, words }: Described,
  file: FoundFile | undefined,
  parentId: string | undefined,
  { extracts }: AdoptOptions,
): Entry {
  const addedAt = new Date(extracts || !file ? Date.now() : file.modified).toISOString();
  const id = file?.editOf ?? file?.trashedId ?? read.id;
  const item: Item = { ...read, id, addedAt, parentId: parentId ?? null, path: file?.path ?? read.path };
  const earlier = file?.earlier;
  const modifiedAt = file && parentId === undefined ? new Date(file.modified).toISOString() : null;
  if (!earlier) return { item: { ...item, modifiedAt }, facts, words };

  const { size, sha256, path, status, warnings } = item;
  const isReadAnew = item.kind === 'mailbox' || sha256 !== earlier.item.sha256;
  return {
    item: {
      ...item,
      ...earlier.item,
      ...(isReadAnew && { size, sha256, status, warnings }),
      parentId: parentId ?? earlier.item.parentId,
      path,
    },
    facts: {
      ...earlier.facts,
      replyKeys: facts.replyKeys,
      ...(isReadAnew && { fingerprint: facts.fingerprint, unfinished: facts.unfinished }),
      ...(path !== earlier.item.path && !file?.trashedId && { ownsFolder: undefined }),
    },
    words,
  };
}

/** Commits each tree whole, in one write. One that changed since it was read is left for the next time. */
export async function commitTrees(library: Library, trees: AdoptedTree[], options: AdoptOptions): Promise<void> {
  const extracted = trees.flatMap(({ members }) => members.flatMap((member) => member.extracted ?? []));
  await makeDurable({ files: extracted.map((path) => library.absolute(path)), folders: [] });
  commitDurable(library, trees, options);
}

function commitDurable(library: Library, trees: AdoptedTree[], options: AdoptOptions): void {
  let reports: Report[];
  try {
    reports = library.write((write) =>
      trees.flatMap(({ members }) => commitTree(library, write, members, options.extracts)),
    );
  } catch (error) {
    if (!isDiskFault(error)) throw error;
    // Parts cannot be written to every folder, so each tree is tried alone.
    if (trees.length > 1) for (const tree of trees) commitDurable(library, [tree], options);
    else options.onFailure(trees[0]?.members[0]?.file?.path ?? '', error);
    return;
  }
  for (const report of reports) {
    if ('item' in report) options.onAdopted(report.item, report.outcome);
    else options.onFailure(report.path, report.error);
  }
}

function commitTree(library: Library, { writer, move }: Write, members: Member[], isNew: boolean): Report[] {
  const { items, paths } = library.catalogue;
  for (const { file, entry } of members) {
    if (!file) continue;
    const holder = paths.spellingOf(file.path);
    if (!isSameStamp(file, library.stampAt(file.path))) return [{ path: file.path, error: sourceChanged(file.path) }];
    // Another process may have catalogued, moved or removed it meanwhile.
    if (file.editOf ? paths.holderOf(file.path) !== file.editOf || !holder : items.find(entry.item.id)) return [];
    if (holder === file.path && !file.editOf) return [];
    if (holder && holder !== file.path) return [{ path: file.path, error: nameClash(file.path, holder) }];
  }

  return members.map(({ entry, file, extracted }): Report => {
    const parent = entry.item.parentId === null ? undefined : items.find(entry.item.parentId);
    const trashedWith = file?.trashedId ? removalOf(library, file, entry.item.id) : null;
    const parentId = parent && (trashedWith || !items.trashedWith(parent.id)) ? parent.id : null;
    const item = { ...entry.item, parentId };
    if (extracted) {
      item.path = placeBeside(library.paths, parent?.path ?? '', item.path);
      move(extracted, item.path);
    } else if (file?.trashedId) {
      const earlierPath = file.earlier?.item.path;
      item.path = earlierPath && !paths.has(earlierPath) ? earlierPath : `Recovered/${posix.basename(file.path)}`;
    } else if (file?.editOf) {
      writer.setContent({ ...entry, item });
      library.catalogue.stamps.set(item.id, file);
      return { item: items.get(item.id), outcome: 'edited' };
    } else {
      vacate(library, writer, item.path);
    }
    writer.add({ ...entry, item, trashedWith }, 'found');
    if (file && !trashedWith) library.catalogue.stamps.set(item.id, file);
    if (file?.earlier?.editable ?? file?.isWritable) library.catalogue.stamps.markEditable(item.id);
    if (isNew && !file?.earlier) library.catalogue.stamps.markTakenIn(item.id);
    return { item, outcome: 'found' };
  });
}

/** A file in the trash comes back with the removal that took it, if that is known, and else as one of its own. */
function removalOf({ items }: Library, { earlier }: FoundFile, id: string): string {
  return earlier?.trashedWith && items.find(earlier.trashedWith) ? earlier.trashedWith : id;
}

/** Gives another name to the item that holds this path although its file is in the trash or gone. */
export function vacate(library: Library, writer: CatalogueWriter, path: string): void {
  const holder = library.catalogue.paths.holderOf(path);
  if (holder) writer.setPath(holder, library.paths.freePathBeside(path));
}

function nameClash(path: string, other: string): IntrayError {
  return new IntrayError('exists', `${path} cannot be told from ${other} on Windows. Rename one of them.`);
}
