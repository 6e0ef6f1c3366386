import { IntrayError } from '../../contract/failure.ts';
import type { Item } from '../../contract/item.ts';
import { titleOf } from '../../contract/item.ts';
import { inGroups } from '../groups.ts';
import { folderOf } from '../layout.ts';
import { type Change, recordChanges, type Source } from './changes.ts';
import { forgetMentions } from './erasure/mentions.ts';
import { deleteTrashedRows, PAGE_ROWS, removalsInTrash } from './erasure/rows.ts';
import { insertRow } from './insert-row.ts';
import { type EditTimes, type FiledBy, type ItemRow, itemFromRow, type StoredEntry } from './item-row.ts';
import { Items, numbersInTree, numbersRemovedWith, rowOf, WITH_TREE } from './items.ts';
import { indexReplyKeys } from './mail/conversations.ts';
import { notePlaintextIn } from './mail/plumbing.ts';
import { markEdited, setEditTimes, timesWhenFound } from './organising/edit-times.ts';
import { FolderIndex } from './organising/folders.ts';
import { hasLabels, indexLabels, type Labels, spelledTags, unindexLabels } from './organising/labels.ts';
import { type FollowedPath, placeColumns, updatePlace, updatePlaces, updatePlacesIn } from './organising/places.ts';
import { announceChanges } from './outbox.ts';
import { isItemPath, pathKey } from './paths.ts';
import { readColumns, replaceReading } from './read-columns.ts';
import { requeueScans, setScannedPages } from './scans/state.ts';
import { indexItem, indexTexts, indexTitle } from './search/indexing.ts';
import type { TextWords, Words } from './search/words.ts';
import type { Connection } from './sqlite/connection.ts';

export type Entry = StoredEntry & { words: Words };
type Verdict = Pick<Item, 'status' | 'warnings'>;

/**
 * The only code that changes items. It checks what must always hold, keeps the search index in step, and notes each
 * change. One lasts for one transaction.
 */
export class CatalogueWriter {
  /** Those that are not recorded yet. */
  readonly changes: Change[] = [];
  /** The items that came with those, by id. */
  readonly added = new Map<string | null, Item>();

  constructor(private readonly connection: Connection) {}

  /** The parent must be there already. */
  add(entry: Entry, source: Source): void {
    const { item, facts, words, trashedWith } = entry;
    checkPath(item.path);
    const parent = item.parentId === null ? undefined : rowOf(this.connection, item.parentId);
    if (parent?.trashed_with && !trashedWith) {
      throw new IntrayError('refused', `${parent.name} is in the trash. Restore it, and try again.`);
    }
    const isListed = !parent || parent.kind === 'mailbox';
    const isBesideParent = parent && pathKey(folderOf(parent.path)) === pathKey(folderOf(item.path));
    const ownsFolder = !isBesideParent && (facts.ownsFolder ?? new FolderIndex(this.connection).seemsToOwnFolder(item));
    const place = placeColumns(this.connection, {
      path: item.path,
      filedBy: facts.filedBy,
      ownsFolder,
      isTopLevel: !parent,
      isListed,
    });
    const tags = spelledTags(this.connection, item.tags);
    // The files of a folder that was filed are older than their arrival, and their own dates mean more.
    const ownDate = item.sourcePath !== null && place.filedBy ? item.modifiedAt : null;
    const read = readColumns(this.connection, entry, parent, ownDate);
    const number = insertRow(this.connection, entry, { place, read, tags });
    indexReplyKeys(this.connection, number, facts.replyKeys);
    indexItem(this.connection, number, item, words);
    indexLabels(this.connection, number, { tags, note: item.note, renamedTo: item.renamedTo });
    this.setEditTimes(item.id, facts.editedAt ?? (source === 'found' ? timesWhenFound(item) : {}));
    if (!this.added.has(item.parentId)) this.note(source, item.id);
    this.added.set(item.id, item);

    // An archive's verdict comes when all of it has been read.
    if (parent?.kind === 'file' && facts.mailboxKey === null) this.#endLock(parent);
  }

  /** The child of a locked file is its plaintext. A locked message gets its own by way of its encrypted part. */
  #endLock(file: ItemRow): void {
    notePlaintextIn(this.connection, file);
    const outer =
      file.parent_id !== null && file.media_type.includes('pkcs7') ? [rowOf(this.connection, file.parent_id)] : [];
    for (const { id, status } of [file, ...outer.filter(({ kind }) => kind === 'message')]) {
      if (status !== 'locked') continue;
      this.#setVerdict(id, { status: 'ok', warnings: [] });
      this.note('unlocked', id);
    }
  }

  /** Takes an item and its tree out, for a caller that adds them again under another parent. */
  detach(id: string): void {
    this.connection.sql(`${WITH_TREE} DELETE FROM items WHERE id IN tree`).run(id);
  }

  /** One item has moved by itself. Left out, `ownsFolder` is judged by the name of the folder that it is now in. */
  setPath(id: string, path: string, ownsFolder?: boolean): void {
    this.replacePath(id, path, ownsFolder);
    this.note('moved', id);
  }

  /** The same as a step of a larger change, which the caller notes. Another folder counts as a person's choice. */
  replacePath(id: string, path: string, ownsFolder?: boolean): void {
    checkPath(path);
    const row = rowOf(this.connection, id);
    const stays = folderOf(row.path) === folderOf(path);
    ownsFolder ??= stays ? row.own_key !== null : new FolderIndex(this.connection).seemsToOwnFolder({ ...row, path });
    updatePlace(this.connection, row, { path, ownsFolder, filedBy: stays ? row.filed_by : 'person' });
  }

  /** Files were moved outside Intray, perhaps into each other's places. The caller notes the changes. */
  followPaths(places: Iterable<FollowedPath>): void {
    for (const { path } of places) checkPath(path);
    updatePlaces(this.connection, places);
  }

  /** Staff have edited its file. */
  setContent(entry: Entry): void {
    this.setReading(entry);
    this.note('edited', entry.item.id);
  }

  /** Its file was read again. The caller notes the change. */
  setReading({ words, ...entry }: Entry): void {
    replaceReading(this.connection, entry, words);
  }

  /** It no longer counts as the message at its place in the mailbox, so that another can. */
  setAside(id: string, warning: string): void {
    this.connection.sql('UPDATE items SET mailbox_key = NULL WHERE id = ?').run(id);
    this.markPartial(id, warning);
  }

  /** The copy ceases to be an item, so that the original can have its file. */
  merge(copyId: string, originalId: string): void {
    const run = (text: string): unknown => this.connection.sql(text).run({ copyId, originalId });
    run('UPDATE OR IGNORE items SET parent_id = @originalId WHERE parent_id = @copyId');
    // What is left are messages that the original mailbox has too.
    run('UPDATE items SET parent_id = @originalId, mailbox_key = NULL WHERE parent_id = @copyId');
    run('DELETE FROM items WHERE id = @copyId');
    this.note('merged', copyId);
  }

  /** Everything below one folder, in the trash or not, is now below another. The caller notes the change. */
  replaceFolder(from: string, to: string): void {
    checkPath(from);
    checkPath(to);
    updatePlacesIn(this.connection, from, to);
  }

  /** Gives whether that changed anything. Nobody has filed an item that lies in a month. */
  setFiledBy(id: string, filedBy: FiledBy | null): boolean {
    const row = rowOf(this.connection, id);
    return filedBy !== row.filed_by && updatePlace(this.connection, row, { filedBy }).filedBy !== row.filed_by;
  }

  /** What lists show it as. Null brings back its subject or name. */
  setName(id: string, renamedTo: string | null): void {
    const { number, item } = this.#setLabels(id, { renamedTo: renamedTo ?? undefined });
    indexTitle(this.connection, number, item);
    this.note('renamed', id);
  }

  setTags(id: string, tags: string[]): void {
    this.#setLabels(id, { tags: spelledTags(this.connection, tags) });
    this.note('tagged', id);
  }

  setNote(id: string, note: string | null): void {
    this.#setLabels(id, { note });
    this.note('noted', id);
  }

  /** For edits that were first made in another library. */
  setEditTimes(id: string, times: EditTimes): void {
    setEditTimes(this.connection, id, times);
  }

  /** A mailbox or a wrapper is read to its end. Does nothing if another process has finished it. */
  finishContainer(id: string, verdict: Verdict, action: 'filled' | 'imported' | 'found' | 'indexed'): void {
    if (!this.connection.sql('UPDATE items SET unfinished = 0 WHERE id = ? AND unfinished').run(id).changes) return;
    this.#setVerdict(id, verdict);
    this.note(action, id);
  }

  /** It has been read as far as it can be, for the first time or with another password. */
  finishArchive(id: string, verdict: Verdict, action: 'filled' | 'indexed'): void {
    const { unfinished, status } = rowOf(this.connection, id);
    this.#setVerdict(id, verdict, { unfinished: 0 });
    if (unfinished) this.note(action, id);
    else this.note(status === 'locked' && verdict.status !== 'locked' ? 'unlocked' : 'indexed', id);
  }

  /** A container that was left closed is to be opened after all. */
  markUnfinished(id: string, verdict: Verdict): void {
    this.#setVerdict(id, verdict, { unfinished: 1 });
    this.note('indexed', id);
  }

  /** Adds a warning to those that it has. */
  markPartial(id: string, warning: string): void {
    const { status, warnings } = itemFromRow(rowOf(this.connection, id));
    this.#setVerdict(id, {
      status: status === 'ok' ? 'partial' : status,
      warnings: [...new Set([...warnings, warning])],
    });
    this.note('indexed', id);
  }

  /** Adds the texts that were read from files, parents first, and takes the files off the queue. */
  setTexts(texts: { item: Item; body: TextWords; verdict?: Verdict }[]): void {
    const numbered = texts.map(({ item, body }) => {
      const { number, renamed_to } = rowOf(this.connection, item.id);
      return { number, item: { ...item, renamedTo: renamed_to ?? undefined }, body };
    });
    indexTexts(this.connection, numbered);
    for (const { item, verdict } of texts) {
      if (verdict) this.#setVerdict(item.id, verdict);
      this.note('indexed', item.id);
    }
  }

  /** Follows `setTexts`, with the pages on which its reader found only pictures of words. */
  setScannedPages(id: string, pages: number[]): void {
    setScannedPages(this.connection, rowOf(this.connection, id), pages);
  }

  /** Of all items, or of those with these numbers. */
  readScansAgain(language: string, numbers?: number[]): void {
    for (const id of requeueScans(this.connection, language, numbers)) this.note('indexed', id);
  }

  remove(id: string): void {
    this.#setTrashedWith(numbersInTree(this.connection, id), id);
    this.note('removed', id);
  }

  /** `id` is that of the item that was removed. */
  restore(id: string): void {
    this.#setTrashedWith(numbersRemovedWith(this.connection, id), null);
    this.note('restored', id);
  }

  /** Gives how many items that was. `storage/erasure.ts` then clears their traces. */
  eraseTrash(onProgress: (done: number, total: number) => void): number {
    for (const ids of removalsInTrash(this.connection)) {
      for (const id of ids) this.note('erased', id);
      this.recordChanges();
    }
    const deleted = deleteTrashedRows(this.connection, onProgress);
    // At once, so that no webhook is told of them after this commit.
    if (deleted > 0) forgetMentions(this.connection);
    return deleted;
  }

  /** Also for a change that touches no item's row, such as putting a lost file back. */
  note(action: Change['action'], id: string): void {
    this.changes.push({ action, id });
    markEdited(this.connection, { action, id });
  }

  /** Puts what was noted so far in the history, and announces it to webhooks. */
  recordChanges(): void {
    const changes = this.changes.splice(0);
    this.added.clear();
    recordChanges(this.connection, changes);
    announceChanges(this.connection, new Items(this.connection), changes);
  }

  #setTrashedWith(numbers: number[], removal: string | null): void {
    const update = 'UPDATE items SET trashed_with = ? WHERE number IN (SELECT value FROM json_each(?))';
    for (const page of inGroups(numbers, PAGE_ROWS)) this.connection.sql(update).run(removal, JSON.stringify(page));
  }

  #setLabels(id: string, labels: Partial<Labels>): { number: number; item: Item } {
    const row = rowOf(this.connection, id);
    const before = itemFromRow(row);
    const item = { ...before, ...labels };
    this.connection
      .sql('UPDATE items SET tags = ?, note = ?, renamed_to = ?, title = ? WHERE id = ?')
      .run(JSON.stringify(item.tags), item.note, item.renamedTo ?? null, titleOf(item), id);
    if (hasLabels(before)) unindexLabels(this.connection, row.number);
    indexLabels(this.connection, row.number, item);
    return { number: row.number, item };
  }

  #setVerdict(id: string, { status, warnings }: Verdict, { unfinished }: { unfinished?: 0 | 1 } = {}): void {
    this.connection
      .sql('UPDATE items SET status = ?, warnings = ?, unfinished = coalesce(?, unfinished) WHERE id = ?')
      .run(status, JSON.stringify(warnings), unfinished ?? null, id);
  }
}

function checkPath(path: string): void {
  if (!isItemPath(path)) throw new Error(`${path} is not a path inside the library`);
}
