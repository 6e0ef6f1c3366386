import * as v from 'valibot';
import type { ExportRequest } from '../../../contract/archives.ts';
import { IntrayError } from '../../../contract/failure.ts';
import type { Item } from '../../../contract/item.ts';
import { isArchive } from '../../../contract/packed.ts';
import { libraryId } from '../../catalogue/organising/folder-lists.ts';
import { originsIn } from '../../catalogue/origins.ts';
import { pathKey } from '../../catalogue/paths.ts';
import type { Mask } from '../../catalogue/search/mask.ts';
import { selectedBy } from '../../catalogue/search/selected.ts';
import { changedSince, type Selected, selectTrees, type TreeSelection } from '../../catalogue/selection.ts';
import { MAX_PATH_LENGTH, safeName } from '../../filing/names.ts';
import type { PathAllocator } from '../../filing/path-allocator.ts';
import { UNFINISHED } from '../../ingest/containers/waiting.ts';
import { filingFolders } from '../../storage/folder-tree.ts';
import type { Library } from '../../storage/library.ts';
import { BAG_PAYLOAD, CHECKSUM_FILE, GAPS_FILE, INDEX_FILE, MANIFEST_FILE } from '../layout.ts';
import type { ManifestRecord } from '../manifest/manifest.ts';
import { DEEPEST, faultIn, LONGEST_FOLDER_LIST, NOT_RELATIVE, recordSchema } from '../manifest/manifest.ts';
import { parseTime } from './parse-time.ts';

// BagIt validators disagree about `%`. The rest, which a list of checksums cannot hold or the archive needs for itself,
// come only from files that were put in the library by hand and catalogued where they lay.
const AWKWARD = /[%\\\p{Cc}]|(?<=^[a-z]):$|^\.(?=intray-unfinished-)/giu;
const OWN_FILES = new Set(
  [MANIFEST_FILE, INDEX_FILE, GAPS_FILE, CHECKSUM_FILE, BAG_PAYLOAD + MANIFEST_FILE].map(pathKey),
);

const LACKS_MESSAGES = 'Some of its messages were damaged, and left out of the archive. Add the mailbox again.';

export interface Selection {
  bytes: number;
  records: Iterable<ManifestRecord>;
  /** Unless only a search or chosen items are wanted. */
  folders?: { library: string; folders: string[] };
  /** The items as the library has them. */
  items(): Iterable<Item>;
  /** Of those that lie within no other. */
  outermostIds(): Iterable<string>;
  /** The same less these items. What came out of them stays, as it does when it is exported by itself. */
  without(ids: string[]): Selection;
}

/** Settles what an export holds. */
export function select(library: Library, request: ExportRequest): Selection {
  const changed = request.since === undefined ? undefined : changedSince(library.catalogue, parseTime(request.since));
  const chosen = chosenItems(library, request);
  return selectionOf(library, selectTrees(library.catalogue, chosen, changed), chosen ? undefined : foldersOf(library));
}

/** All of them, also in an export of changes, since that is how an import learns which have gone. */
function foldersOf(library: Library): Selection['folders'] {
  const folders = filingFolders(library).filter((folder) => !NOT_RELATIVE.test(folder));
  if (JSON.stringify(folders).length <= LONGEST_FOLDER_LIST) return { library: libraryId(library.catalogue), folders };
  throw new IntrayError('refused', 'The library has too many folders for one archive. Export it in parts, by search.');
}

function selectionOf(
  library: Library,
  trees: TreeSelection,
  folders: Selection['folders'],
  incomplete = new Set<unknown>(),
): Selection {
  return {
    bytes: trees.bytes,
    folders,
    records: recordsOf(library, trees.entries, incomplete),
    *items() {
      for (const { item } of trees.entries) yield item;
    },
    *outermostIds() {
      for (const { item, depth } of trees.entries) if (depth === 0) yield item.id;
    },
    without: (ids) =>
      selectionOf(library, trees.without(ids), folders, new Set(ids.map((id) => library.items.find(id)?.parentId))),
  };
}

function chosenItems(library: Library, request: ExportRequest): Mask | undefined {
  const trashed = library.items.firstInTrash(request.ids);
  if (trashed) throw new IntrayError('refused', `${trashed.name} is in the trash. Restore it to export it.`);
  return selectedBy(library.catalogue, request);
}

/** `incomplete` holds the ids of the items of which a child is left out. */
function* recordsOf(
  library: Library,
  entries: Iterable<Selected>,
  incomplete: Set<unknown>,
): Generator<ManifestRecord> {
  const names = new ExportedNames(library.paths);
  const origins = originsIn(library.catalogue);
  const importable = (path: string): string => (NOT_RELATIVE.test(path) ? names.pathFor(path) : path);
  for (const { item, facts, absentParentPath, depth } of entries) {
    const record: ManifestRecord = item;
    const file = names.pathFor(item.path);
    record.path = importable(item.path);
    if (file !== record.path) record.file = file;
    if (facts.contentId !== null) record.contentId = facts.contentId;
    if (facts.mailboxKey !== null) record.mailboxKey = facts.mailboxKey;
    if (facts.ownsFolder || item.kind === 'message' || item.kind === 'mailbox') record.ownsFolder = facts.ownsFolder;
    if (facts.filedBy === 'rule') record.filedBy = facts.filedBy;
    record.editedAt = facts.editedAt;
    if (facts.unfinished) record.unfinished = true;
    if (item.kind === 'mailbox' && incomplete.has(item.id)) {
      Object.assign(record, { unfinished: true, status: 'partial', warnings: [...item.warnings, LACKS_MESSAGES] });
    }
    if (isArchive(item) && incomplete.has(item.id)) Object.assign(record, UNFINISHED, { unfinished: true });
    record.origin = origins.get(item.id);
    if (item.parentId && absentParentPath) {
      record.origin = { parentId: item.parentId, parentPath: importable(absentParentPath), path: record.path };
      record.parentId = null;
    }
    if (record.origin) {
      const home = homeOf(library, item.id);
      record.origin.home = home && importable(home);
    }
    const { issues } = v.safeParse(recordSchema, record, { abortEarly: true });
    if (issues || depth > DEEPEST) {
      const fault = issues ? faultIn(issues) : 'it is nested too deeply';
      const message = `${item.path} could not be imported again (${fault}), so nothing was exported. Save a copy of it, remove it, and export again.`;
      throw new IntrayError('refused', message);
    }
    yield record;
  }
}

/** The folder that lists the top-level item that this one is, or came out of. */
function homeOf(library: Library, id: string): string {
  const { parentId } = library.items.get(id);
  return parentId === null ? (library.catalogue.folders.placeOf(id).home ?? '') : homeOf(library, parentId);
}

/** Chooses the paths of items in an archive: their own wherever that is possible. */
class ExportedNames {
  /** The new last name for a path in the library. */
  readonly #renamed = new Map<string, string>();
  readonly #taken = new Set<string>();

  constructor(private readonly paths: PathAllocator) {}

  pathFor(path: string): string {
    const names = path.split('/').filter((name) => name !== '');
    return names
      .map((name, index) => {
        const prefix = [...names.slice(0, index), ''].join('/');
        if (name.search(AWKWARD) < 0 && !(index < 2 && OWN_FILES.has(pathKey(prefix + name)))) return name;
        return this.#renamed.get(prefix + name) ?? this.#rename(prefix, name, index < names.length - 1);
      })
      .join('/');
  }

  #rename(prefix: string, name: string, isFolder: boolean): string {
    for (let counter = 1; ; counter += 1) {
      const candidate = safeName(name.replace(AWKWARD, '_'), { maxLength: MAX_PATH_LENGTH, counter, isFolder });
      const key = pathKey(prefix + candidate);
      if (this.#taken.has(key) || OWN_FILES.has(key) || !this.paths.isFree(prefix + candidate)) continue;
      this.#taken.add(key);
      this.#renamed.set(prefix + name, candidate);
      return candidate;
    }
  }
}
