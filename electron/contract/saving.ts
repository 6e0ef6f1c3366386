// Saving attachments in a folder outside the library.

import * as v from 'valibot';
import type { Failure } from './failure.ts';
import { ATTACHMENT_TYPES, type AttachmentType } from './save-options.ts';
import { type Search, searchSchema } from './search.ts';
import { id, ids, nothing, takes } from './signature.ts';

/** None stands for all. */
export const attachmentTypes = v.array(v.picklist(ATTACHMENT_TYPES));

/** What the window can save from: some items, or all that a list shows. */
const saveSource = v.union([v.strictObject({ ids }), v.strictObject({ search: searchSchema })]);
export type SaveSource = v.InferOutput<typeof saveSource>;

/** With no `ids`, `query` or `search` it saves from the whole library. */
export interface SaveRequest {
  folder: string;
  ids?: string[];
  query?: string;
  search?: Search;
  types?: AttachmentType[];
  /** A name pattern. */
  name?: string;
}

/** Exactly as `intray save --json` prints it. `path` is absolute: the new file, or the one that was there already. */
export type SaveResult =
  { id: string; outcome: 'saved' | 'duplicate'; path: string } | { id: string; outcome: 'failed'; error: Failure };

export interface SaveSummary {
  folder: string;
  saved: number;
  /** Identical to another that was saved, or to a file that was there already. */
  duplicates: number;
  failed: number;
}

export interface SavePreview {
  /** How many different files there are of each type, chosen or not. */
  counts: Partial<Record<AttachmentType, number>>;
  /** How many of the chosen types would be saved, if the folder has none of them. */
  total: number;
  /** The first few of those. */
  ids: string[];
  duplicates: number;
  signatureImages: number;
  /** The list as a search that a rule can hold, if it can be put so. */
  query: string | null;
}

/** What the dialog starts with. */
export interface SaveChoice {
  types: AttachmentType[];
  name: string;
  folder: string | null;
}

export const SAVE_QUERIES = {
  'preview-save': takes(v.strictObject({ source: saveSource, types: attachmentTypes })).gives<SavePreview>(),
  /** What these items would be called in an empty folder. Fails for a bad pattern, also without items. */
  'preview-names': takes(v.strictObject({ ids: v.array(id), name: v.string(), asPdf: v.optional(v.boolean()) })).gives<
    { from: string; to: string }[]
  >(),
};

/** The folder is main's to know: the page can only have the person choose one. */
export const SAVE_REQUESTS = {
  'save-choice': takes(nothing).gives<SaveChoice>(),
  /** Gives the folder that the next save goes to, which stays as it was if the person cancels. */
  'choose-save-folder': takes(nothing).gives<string | null>(),
  /**
   * Asks for a folder if there is none yet, and gives false if the person cancels that. Otherwise it gives true once the
   * job has started. With `ruleQuery` it also keeps the choice as a rule.
   */
  'save-attachments': takes(
    v.strictObject({ source: saveSource, types: attachmentTypes, name: v.string(), ruleQuery: v.optional(v.string()) }),
  ).gives<boolean>(),
};

export interface SaveJobs {
  save(job: SaveRequest): SaveSummary;
  /** Gives its absolute path, or says why copies cannot go there. */
  'prepare-copy-folder'(folder: string): string;
}
