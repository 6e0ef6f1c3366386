import { posix } from 'node:path';
import type { Item } from '../../../contract/item.ts';
import type { EditTimes } from '../../catalogue/item-row.ts';
import { pathKey } from '../../catalogue/paths.ts';
import { ScratchMap } from '../../catalogue/sqlite/scratch-map.ts';
import {
  besideParent,
  type ParentPaths,
  type Placement,
  placedAlone,
  placeItem,
  wantedPath,
} from '../../filing/placement.ts';
import { placeFile } from '../../filing/relocation.ts';
import type { JobProgress } from '../../job-progress.ts';
import { folderOf } from '../../layout.ts';
import { moveBelow, moveFile, moveFolderWithItems, renameFile } from '../../storage/edits/move.ts';
import type { Library, Write } from '../../storage/library.ts';
import type { Manifest, Member } from '../manifest/read-manifest.ts';
import { parentPathsOf } from './parent-paths.ts';

const GROUP_ITEMS = 256;
/** Items that have swapped names need a second round, and those that their counters displaced a third. */
const ROUNDS = 3;

type Wanted = [item: Parameters<typeof placeItem>[1], parent?: ParentPaths];

/** Gives the items that are here already the archive's path, tags and note: each of these only if it is the newer. */
export class Refiler {
  /** The ids of the items whose path the archive has decided. Their parts follow. */
  readonly #placed = new ScratchMap<0>();
  readonly refiled = new ScratchMap<0>();

  constructor(
    private readonly library: Library,
    private readonly progress: JobProgress,
  ) {}

  async run(manifest: Manifest): Promise<void> {
    if (!manifest.hasEdits) return;
    let displaced = await this.#inGroups(this.#editedIn(manifest), (member, write) => this.#refile(member, write));
    for (let round = 1; round < ROUNDS; round += 1) {
      displaced = await this.#inGroups(displaced, (member, write) => this.#place(member, write));
    }
  }

  clear(): void {
    this.#placed.clear();
    this.refiled.clear();
  }

  /** Those that were edited or lie in something that was, and that the library has. */
  async *#editedIn(manifest: Manifest): AsyncGenerator<Member> {
    const editedMailboxes = new Set<string | undefined>();
    for (const family of manifest.families()) {
      const edited = new Set<string | undefined>();
      for (const { record, parent } of family) {
        if (!record.editedAt && !edited.has(parent?.id) && !editedMailboxes.has(parent?.id)) continue;
        (record.kind === 'mailbox' ? editedMailboxes : edited).add(record.id);
        if (this.library.items.find(record.id)) yield { record, parent };
      }
      await this.progress.advance();
    }
  }

  /** Gives those for which `work` gives false. */
  async #inGroups(
    members: AsyncIterable<Member> | Member[],
    work: (member: Member, write: Write) => boolean,
  ): Promise<Member[]> {
    const [left, group]: [Member[], Member[]] = [[], []];
    const commit = async (): Promise<void> => {
      left.push(...this.library.write((write) => group.filter((member) => !work(member, write))));
      group.length = 0;
      await this.progress.advance();
    };
    for await (const member of members) if (group.push(member) === GROUP_ITEMS) await commit();
    if (group.length > 0) await commit();
    return left;
  }

  /** False if the item could not have the very path that is wanted. */
  #refile(member: Member, write: Write): boolean {
    const { record, parent } = member;
    const item = this.#itemOf(member);
    if (!item) return true;
    const { writer } = write;
    const [theirs, ours] = [record.editedAt ?? {}, this.library.items.factsOf(item.id).editedAt ?? {}];
    const isNewer = (field: keyof EditTimes): boolean => (theirs[field] ?? '') > (ours[field] ?? '');
    const changesBefore = writer.changes.length;
    const times = { ...ours };

    if (isNewer('tags')) {
      if (JSON.stringify(record.tags) !== JSON.stringify(item.tags)) writer.setTags(item.id, record.tags);
      times.tags = theirs.tags;
    }
    if (isNewer('note')) {
      if (record.note !== item.note) writer.setNote(item.id, record.note);
      times.note = theirs.note;
    }
    let isInPlace = true;
    const follows = parent !== undefined && this.#placed.has(parent.id) && theirs.path === ours.path;
    if ((isNewer('path') || follows) && this.#wanted(member, item)) {
      this.#placed.add(item.id, 0);
      const home = this.#homeOf(item.id);
      isInPlace = this.#place(member, write);
      const isRenamed = record.renamedTo !== item.renamedTo;
      const isMoved = isRenamed ? this.#homeOf(item.id) !== home : this.library.items.get(item.id).path !== item.path;
      if (isRenamed) writer.setName(item.id, record.renamedTo ?? null);
      if (isMoved && !follows) writer.note('moved', item.id);
      times.path = theirs.path;
    }
    writer.setEditTimes(item.id, times);
    if (writer.changes.length > changesBefore) this.refiled.add(item.id, 0);
    return isInPlace;
  }

  #place(member: Member, write: Write): boolean {
    const { library } = this;
    const item = this.#itemOf(member);
    const wanted = item && this.#wanted(member, item);
    if (!item || !wanted) return true;
    const [placed, parent] = wanted;
    const path = wantedPath(placed.path, parent);
    if (path !== item.path) {
      const current = { path: item.path, ownsFolder: library.items.factsOf(item.id).ownsFolder === true };
      moveTo(library, write, item, current, placeItem(library.paths, placed, parent, current));
    }
    write.writer.setFiledBy(item.id, member.record.filedBy ?? 'person');
    return library.items.get(item.id).path === path;
  }

  #homeOf(id: string): string | null {
    return this.library.catalogue.folders.placeOf(id).home;
  }

  /** The trash is left as it is, and so is another item that has the same id. */
  #itemOf({ record }: Member): Item | undefined {
    const item = this.library.items.find(record.id);
    return item?.sha256 === record.sha256 && !this.library.items.trashedWith(item.id) ? item : undefined;
  }

  /** Nothing for a part that waits here for the parent that this archive brings. It is placed once it has that. */
  #wanted({ record, parent }: Member, item: Item): Wanted | undefined {
    const { origin } = record;
    if (item.parentId === null) return parent ? undefined : [origin ? placedAlone(record, origin) : record];
    const here = this.library.items.get(item.parentId);
    if (parent) return [record, parentPathsOf(this.library, record, parent.path, here)];
    return origin && [besideParent(record, origin), { there: origin.parentPath, here: here.path }];
  }
}

/** What came out of the item goes with it. */
function moveTo(library: Library, write: Write, item: Item, from: Placement, to: Placement): void {
  const [oldFolder, folder, name] = [folderOf(from.path), folderOf(to.path), posix.basename(to.path)];
  const goesIntoItself = pathKey(folder).startsWith(pathKey(`${oldFolder}/`));
  const isLoose = !from.ownsFolder && !to.ownsFolder && item.parentId === null;
  if (from.ownsFolder && to.ownsFolder && !goesIntoItself) {
    moveFolderWithItems(library, write, oldFolder, folder);
    const moved = library.items.get(item.id);
    moveFile(library, write, moved, placeFile(library.paths, folder, name, moved.path));
  } else if (isLoose && folder !== oldFolder) {
    moveBelow(library, write, item.id, folder, name);
  } else if (item.kind === 'file' && folder === oldFolder) {
    renameFile(library, write, item, to.path);
  } else {
    moveFile(library, write, item, to.path, to.ownsFolder);
  }
}
