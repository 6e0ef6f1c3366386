// Folders, names, tags, notes and saved searches. A folder is a path within the library, with `/`; its root is ''.

import * as v from 'valibot';
import type { Failure } from './failure.ts';
import type { Item } from './item.ts';
import { type List, listSchema } from './search.ts';
import { id, ids, nothing, takes } from './signature.ts';

export interface Folder {
  path: string;
  name: string;
  /** A `month`, or a year of months, holds what is not filed yet. Nothing can be put in a `mailbox` or its folders. */
  kind: 'folder' | 'month' | 'mailbox';
  /** How many items the list shows for it. */
  count: number;
  /** The same, with those in the folders below it. */
  total: number;
  hasChildren: boolean;
}

export interface FolderSuggestion {
  path: string;
  /** What the items have in common with what is there. A `recent` folder was only filed in lately. */
  reason: 'thread' | 'sender' | 'domain' | 'recent';
}

export interface Tag {
  name: string;
  /** How many items outside the trash have it. */
  count: number;
}

/** What some items have, taken together. */
export interface Labels {
  /** Each with how many of the items have it. */
  tags: Tag[];
  /** The note that all of them have. */
  note: string | null;
  notesDiffer: boolean;
}

export interface SavedSearch {
  id: string;
  name: string;
  search: List;
}

/** Where new inputs go. Without `to` or `keepFolders`, that is their month. */
export interface Filing {
  to?: string;
  tags?: string[];
  /** A given folder is made again in the library, with its tree. */
  keepFolders?: boolean;
  /** The paths that were first given, when some of the files in them are tried again. */
  foundIn?: string[];
}

const text = v.string();
const texts = v.array(text);
const filedBy = v.nullable(v.picklist(['person', 'rule']));

const undoStep = v.variant('kind', [
  /** `name` is that of the item's own folder, else of its file. */
  v.strictObject({ kind: v.literal('move'), id, to: text, name: text, filedBy }),
  v.strictObject({
    kind: v.literal('rename'),
    id,
    file: text,
    folder: v.nullable(text),
    renamedTo: v.nullable(text),
  }),
  v.strictObject({ kind: v.literal('tag'), id, add: texts, remove: texts }),
  v.strictObject({ kind: v.literal('note'), id, note: v.nullable(text) }),
  v.strictObject({ kind: v.literal('move-folder'), path: text, to: text }),
  // A folder may have held any number of items, so they are named by their place in the history.
  v.strictObject({ kind: v.literal('restore-folder'), folders: texts, afterChange: v.number(), count: v.number() }),
]);

export type UndoStep = v.InferOutput<typeof undoStep>;

export interface MayLeaveOpen {
  /** The items that stayed as they were, because another program has one of their files open. */
  leftOpen?: { ids: string[]; error: Failure }[];
}

export interface Edited extends MayLeaveOpen {
  /** How many items changed. */
  count: number;
  /** Give it to `undo` as it is. Empty if nothing changed. */
  undo: UndoStep[];
}

/** `path` is the folder as it is spelled on disk. */
export type EditedFolder = Edited & { path: string };

export const FILING_QUERIES = {
  /** One level of the tree, by name: the folders directly in this one. */
  folders: takes(text).gives<Folder[]>(),
  /** Every folder that items can be filed in, at every depth. */
  'folder-paths': takes(nothing).gives<string[]>(),
  /** The likeliest first. */
  'suggest-folders': takes(ids).gives<FolderSuggestion[]>(),
  tags: takes(nothing).gives<Tag[]>(),
  items: takes(ids).gives<Item[]>(),
  labels: takes(ids).gives<Labels>(),
  'saved-searches': takes(nothing).gives<SavedSearch[]>(),
};

/** Each changes all that it is given but for `leftOpen`, or nothing. */
export const FILING_EDITS = {
  /** Makes the folder if need be. Null sends each item back to its month, and then `path` is empty. */
  move: takes(v.strictObject({ ids, to: v.nullable(text) })).gives<EditedFolder>(),
  /** The extension is kept. A name that is taken gets a counter. A pattern is filled in for each item. */
  rename: takes(v.strictObject({ ids, name: text, isPattern: v.optional(v.boolean()) })).gives<Edited>(),
  tag: takes(v.strictObject({ ids, add: v.optional(texts), remove: v.optional(texts) })).gives<Edited>(),
  /** An empty text removes the note. */
  note: takes(v.strictObject({ ids, text })).gives<Edited>(),
  undo: takes(v.array(undoStep)).gives<MayLeaveOpen>(),

  /** Makes the folders above it too. `made` has those that were not there, parents first. */
  'create-folder': takes(text).gives<{ path: string; made: string[] }>(),
  'rename-folder': takes(v.strictObject({ path: text, name: text })).gives<EditedFolder>(),
  /** `to` is its new parent. */
  'move-folder': takes(v.strictObject({ path: text, to: text })).gives<EditedFolder>(),
  /** Its items go to the trash. */
  'remove-folder': takes(text).gives<EditedFolder>(),

  /** Replaces the one with that id, else the one with that name. */
  'save-search': takes(v.strictObject({ id: v.optional(id), name: text, search: listSchema })).gives<SavedSearch>(),
  /** By id or name. */
  'remove-search': takes(text).gives<SavedSearch>(),
};
