// A rule is a search with actions, which runs on each new input once its text has been read.

import * as v from 'valibot';
import type { AttachmentType } from './save-options.ts';
import { attachmentTypes } from './saving.ts';
import { nothing, takes } from './signature.ts';

export interface NewRule {
  name: string;
  query: string;
  /** A pattern for the folder of the library that the whole input moves to. */
  to: string | null;
  /** A pattern for the name of each copy, or without `copyTo`, for the new name of each match. */
  namePattern: string | null;
  tags: string[];
  /** A folder outside the library. */
  copyTo: string | null;
  /** Unless null, it copies what `save` would, of these types, in place of the matches themselves. */
  attachments: AttachmentType[] | null;
}

/** Exactly as `intray rule list --json` prints it. */
export interface Rule extends NewRule {
  id: string;
  /** How many copies are still to be made, and how many of those have failed at least once. */
  pendingCopies: number;
  failedCopies: number;
}

/** Exactly as `intray rule apply --json` prints it. */
export interface RuleAction {
  /** Its name. */
  rule: string;
  action: 'tag' | 'rename' | 'move' | 'copy';
  id: string;
  /** The item's, beforehand. */
  path: string;
  /** The tag, the new name, the folder in the library, or the absolute path of the copy. */
  to: string;
}

/** How many actions of each kind were taken, and how many inputs or copies have to be tried again. */
export type RuleSummary = Record<RuleAction['action'] | 'failed', number>;

export interface RulePreview {
  /** How many stored items it matches. */
  total: number;
  /** The latest few, with what it would do to each. */
  matches: { id: string; title: string; actions: Pick<RuleAction, 'action' | 'to'>[] }[];
}

const pattern = v.nullable(v.string());

/** A rule as the page may give it: it says whether there are copies, and main knows where they go. */
const ruleDraft = v.strictObject({
  /** Of the rule that is being edited. */
  id: v.optional(v.string()),
  name: v.string(),
  query: v.string(),
  to: pattern,
  namePattern: pattern,
  tags: v.array(v.string()),
  copies: v.boolean(),
  attachments: v.nullable(attachmentTypes),
});
export type RuleDraft = v.InferOutput<typeof ruleDraft>;

export const RULE_QUERIES = {
  /** In the order in which they run. */
  rules: takes(nothing).gives<Rule[]>(),
  /** For a rule's id, or for one that is not saved yet. */
  'preview-rule': takes(v.union([v.string(), ruleDraft])).gives<RulePreview>(),
};

export const RULE_EDITS = {
  /** By id or name. Its copies that are still to be made are dropped. */
  'remove-rule': takes(v.string()).gives<Rule>(),
  /** Swaps a rule, by id or name, with the one that runs just before or after it. */
  'move-rule': takes(v.strictObject({ rule: v.string(), direction: v.picklist(['up', 'down']) })),
};

export const RULE_REQUESTS = {
  /** Gives the folder that the next rule with `copies` copies to, or null if the person cancels. */
  'choose-rule-folder': takes(nothing).gives<string | null>(),
  /** Adds it, or replaces the rule with its `id`. With `keepsFolder` its copies go where they went before. */
  'save-rule': takes(v.strictObject({ draft: ruleDraft, keepsFolder: v.boolean() })),
  /** Applies the rule with this id to what is stored, as a job. */
  'apply-rule': takes(v.string()),
  /** Tries at once whatever has failed. */
  'retry-rules': takes(nothing),
};

/** These name a folder outside the library, or take long. */
export interface RuleJobs {
  'add-rule'(rule: NewRule): Rule;
  /** It keeps its place, and unless it no longer makes copies, those that it has yet to make. */
  'edit-rule'(rule: NewRule & { id: string }): Rule;
  /** Names it after the folder. If there is such a rule already, it gives that one. */
  'keep-save-as-rule'(choice: Pick<NewRule, 'query' | 'namePattern' | 'attachments'> & { copyTo: string }): Rule;
  /** Runs one rule, by id or name, or all of them on what is stored. */
  'apply-rules'(job: { rule?: string; dryRun?: boolean }): RuleSummary;
  /** Does what is waiting: new inputs whose text is read, and whatever failed before. */
  'run-rules'(): RuleSummary;
}
