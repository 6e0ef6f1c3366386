import * as v from 'valibot';
import type { Item } from './item.ts';
import type { Highlighted } from './query/highlight.ts';
import { count, id } from './signature.ts';

export const VIEWS = ['all', 'unfiled', 'messages', 'attachments', 'attention', 'trash'] as const;
export const SORT_KEYS = ['added', 'date', 'name', 'sender', 'size'] as const;
export const FILE_TYPES = ['pdf', 'document', 'spreadsheet', 'presentation', 'image', 'archive', 'text'] as const;

const day = v.pipe(v.string(), v.isoDate());

export const searchSchema = v.strictObject({
  /** What the user typed; nothing is a syntax error. */
  text: v.string(),
  /** With no text and no filter, `all`, `unfiled` and `trash` show top-level items; otherwise every depth matches. */
  view: v.picklist(VIEWS),
  /**
   * These three say where to look. In the view `all` with no text and no other filter they show their own items: those
   * that the folder lists, that have the tag, or that came out of the parent. Otherwise every depth matches.
   */
  folder: v.optional(v.string()),
  tag: v.optional(v.string()),
  parent: v.optional(id),
  /** Also shows the items that the folders below `folder` list. */
  subfolders: v.optional(v.boolean()),
  type: v.optional(v.picklist(FILE_TYPES)),
  /** An SMTP address. An attachment has the sender and the date of its message. */
  sender: v.optional(v.string()),
  /** Days as YYYY-MM-DD in local time: `after` includes its day, `before` does not. */
  after: v.optional(day),
  before: v.optional(day),
  sort: v.picklist(SORT_KEYS),
  descending: v.boolean(),
  offset: count,
  limit: count,
});

export type Search = v.InferOutput<typeof searchSchema>;

/** A search with all its pages. */
export const listSchema = v.omit(searchSchema, ['offset', 'limit']);

export type List = v.InferOutput<typeof listSchema>;

export type { Highlighted };

export interface SearchHit {
  item: Item;
  /** What it was renamed to, else a message's subject, else the name. */
  title: Highlighted;
  snippet: Highlighted;
  /** The name, else the address, of whoever sent it or its message. */
  sender: string | null;
  /** When it or its message was sent, else when it was added. */
  date: string;
  /** The title of the item that it came out of. */
  parentTitle: string | null;
  /** Direct children and the files of a winmail.dat, less inline images and plumbing. */
  attachmentCount: number;
}

export interface SearchPage {
  hits: SearchHit[];
  total: number;
}

export interface Sender {
  /** In lower case. */
  address: string;
  /** May be empty. */
  name: string;
  /** How many messages. */
  count: number;
}

/** What the window lists when it opens. */
export const OPENING_LIST = { text: '', view: 'all', sort: 'added', descending: true } as const;

/** In the window. A command on a selection keeps each item's id, and how to undo its change, in memory. */
export const MOST_SELECTED = 50_000;
