// Everything that the engine can be asked to do, by the window and by the command line alike.

import * as v from 'valibot';
import type { ArchiveCheck, ExportRequest, ExportSummary, Finding, ImportSummary, RebuildResult } from './archives.ts';
import type { Card } from './card.ts';
import type { Conversation } from './conversation.ts';
import type { Failure, Reply } from './failure.ts';
import { FILING_EDITS, FILING_QUERIES, type Filing, type MayLeaveOpen } from './filing.ts';
import type { Erasure, HistoryEntry } from './history.ts';
import type { Item } from './item.ts';
import type { MemberFolder } from './packed.ts';
import type { MessagePreview, TextPreview } from './previews.ts';
import { PRINT_QUERIES, type PrintJobs } from './printing.ts';
import type { Progress } from './progress.ts';
import type { ReprocessResult, ReprocessSummary } from './reprocess.ts';
import type { FolderMove, RescanEvent, RescanSummary } from './rescan.ts';
import { RULE_EDITS, RULE_QUERIES, type RuleAction, type RuleJobs } from './rules.ts';
import { SAVE_QUERIES, type SaveJobs, type SaveResult } from './saving.ts';
import { SCAN_QUERIES, type ScanJobs, type ScanResult } from './scans.ts';
import { listSchema, type SearchPage, type Sender, searchSchema } from './search.ts';
import type { GivenSecret } from './secret.ts';
import { type Pin, pinSchema } from './shelf.ts';
import { count, type Functions, id, ids, nothing, takes } from './signature.ts';
import type { NewWebhook, Webhook, WebhookAttempt } from './webhook.ts';

// What main and the engine's process say to each other.

export type ToEngine =
  | { type: 'call'; id: number; name: OperationName; argument: unknown; isQuery: boolean }
  | { type: 'abort'; id: number }
  /** Answers a pull. Null ends the stream. */
  | { type: 'chunk'; id: number; reply: Reply<Uint8Array | null> }
  /** Cancels every call and closes the library. Then the process ends. */
  | { type: 'close' };

export type FromEngine =
  | { type: 'reply'; id: number; reply: Reply<unknown> }
  | { type: 'report'; id: number; report: OperationReport }
  /** Asks for the next of the bytes that come with a call. */
  | { type: 'pull'; id: number };

/** What became of one input, exactly as `intray add --json` prints it. A duplicate's `id` is the earlier item's. */
export type AddResult =
  | { source: string; outcome: 'stored' | 'duplicate'; id: string }
  | { source: string; outcome: 'failed'; error: Failure };

/** Exactly as `intray remove --query --json` prints it. A dry run says `matched`. */
export type RemoveResult =
  { id: string; outcome: 'removed' | 'matched'; path: string } | { id: string; outcome: 'failed'; error: Failure };

export interface ItemDetails {
  item: Item;
  parent: Item | null;
  /** The first few hundred; a mailbox may have many more. */
  children: Item[];
  childCount: number;
  /** The folder that it, or what it came out of, is filed in. Null while that is not filed. */
  filedIn: string | null;
  /** The folder that a message or mailbox has to itself. */
  ownFolder: string | null;
  trashed: boolean;
  /** A mailbox or archive that is not yet read to its end. */
  isUnfinished: boolean;
  /** Why the file is not there, when it was moved or deleted outside Intray. */
  problem: string | null;
}

export interface Overview {
  unfiled: number;
  attention: number;
  trash: number;
}

export interface FileLocation {
  path: string;
  mediaType: string;
}

const LARGEST_PAGE = 500;

/** These only read. In the window they have a thread of their own, so they never wait for a write. */
export const QUERIES = {
  ...FILING_QUERIES,
  ...SAVE_QUERIES,
  ...PRINT_QUERIES,
  ...RULE_QUERIES,
  ...SCAN_QUERIES,
  /** Differs from the last answer when the library has changed. */
  revision: takes(nothing).gives<string>(),
  'is-empty': takes(nothing).gives<boolean>(),
  overview: takes(nothing).gives<Overview>(),
  search: takes(
    v.strictObject({ ...searchSchema.entries, limit: v.pipe(count, v.maxValue(LARGEST_PAGE)) }),
  ).gives<SearchPage>(),
  'search-ids': takes(searchSchema).gives<string[]>(),
  /** Counted from 0, or null if the list does not have the item. */
  'place-in-list': takes(v.strictObject({ list: listSchema, id })).gives<number | null>(),
  senders: takes(nothing).gives<Sender[]>(),
  details: takes(id).gives<ItemDetails | null>(),
  members: takes(v.strictObject({ id, path: v.string() })).gives<MemberFolder>(),
  history: takes(id).gives<HistoryEntry[]>(),
  file: takes(id).gives<FileLocation>(),
  /** Where these items' files are, in the same order. */
  paths: takes(ids).gives<string[]>(),
  /** Gives each pin the path that its folder has now. */
  'follow-pins': takes(v.array(pinSchema)).gives<Pin[]>(),
  /** Whether `reprocess` has items to bring up to date, as after an upgrade. */
  'is-outdated': takes(nothing).gives<boolean>(),
  'locked-ids': takes(nothing).gives<string[]>(),
  'preview-message': takes(id).gives<MessagePreview>(),
  /** Of an .ics or a .vcf file. */
  'preview-cards': takes(id).gives<{ cards: Card[]; cut: boolean }>(),
  conversation: takes(id).gives<Conversation>(),
  'preview-text': takes(id).gives<TextPreview | null>(),
  webhooks: takes(nothing).gives<Webhook[]>(),
  /** The latest attempts, newest first. */
  'webhook-log': takes(count).gives<WebhookAttempt[]>(),
};

/** The thread for queries also opens the library: it is up first, and they all wait for that. */
export function runsBesideQueries(name: OperationName): boolean {
  return name in QUERIES || name === 'open';
}

/** These write, and need no dialog. Like the queries, they pass from the page to the engine as they are. */
export const EDITS = {
  ...FILING_EDITS,
  ...RULE_EDITS,
  remove: takes(ids).gives<MayLeaveOpen>(),
  restore: takes(ids).gives<MayLeaveOpen>(),
  /** Gives how many events it queued. */
  'retry-webhook': takes(id).gives<number>(),
  'deliver-webhooks': takes(v.strictObject({ now: v.boolean() })),
};

/** Only main and the command line ask for these, since they name paths or must be confirmed. So they need no schema. */
interface Jobs extends SaveJobs, PrintJobs, RuleJobs, ScanJobs {
  /** Gives the library's folder. */
  open(options: { create: boolean }): string;
  /** Reads text and sends webhooks until it is cancelled. */
  background(): void;
  add(job: AddRequest): void;
  unlock(job: Unpacking & { ids: string[]; secret: GivenSecret; sha256?: string }): void;
  /** Unpacks the archives in an item that were left closed, or whose unpacking was interrupted. */
  unpack(job: Keys & { id: string }): void;
  /** Runs until it is cancelled. */
  watch(job: Keys & Filing & Unpacking & { folder: string; mustExist: boolean; settleMs?: number }): void;
  'read-text'(): void;
  /** `doubt` is there unless something proves the result. */
  decrypt(job: DecryptRequest): { size: number; sha256: string; doubt?: string };
  /** Gives the paths written, which differ from those asked for where a name was taken. */
  'save-copies'(job: { ids: string[]; folder: string; name?: string }): string[];
  /** Writes an item's bytes to a new file: whole, proven against their hash, and never over anything. */
  'write-item'(job: { id: string; output: string }): { size: number; sha256: string };
  /** Gives how many items the search took. */
  'remove-matching'(job: { query: string; dryRun?: boolean }): number;
  'empty-trash'(): Erasure;
  export(job: ExportRequest): ExportSummary;
  import(job: { source: string; identityFile?: string }): ImportSummary;
  /** Needs no library. */
  'verify-archive'(job: { source: string; identityFile?: string }): ArchiveCheck;
  verify(): { files: number; bytes: number };
  /** Rescans whenever the library was changed from outside, until it is cancelled. */
  'keep-following'(): void;
  rescan(options: { settleMs?: number }): RescanSummary;
  /** Without a search: the outdated items if there are any, and else all. */
  reprocess(job: Keys & Unpacking & { query?: string }): ReprocessSummary;
  /** Before the library is opened. */
  rebuild(): RebuildResult;
  'add-webhook'(webhook: NewWebhook): Webhook;
  'remove-webhook'(idOrUrl: string): Webhook;
  /** These give their results bit by bit, which works only within one process. */
  list(options: { query: string; allDepths?: boolean; inTrash?: boolean }): Iterable<Item>;
  /** All that a saved search finds, by its id or name. */
  'run-search'(search: string): Iterable<Item>;
  cat(id: string): Iterable<Uint8Array>;
  'whole-history'(): Iterable<HistoryEntry>;
}

export type Operations = Functions<typeof QUERIES & typeof EDITS> & Jobs;
export type OperationName = keyof Operations;
export type InputOf<N extends OperationName> = Parameters<Operations[N]>[0];
export type OutputOf<N extends OperationName> = ReturnType<Operations[N]>;

export interface Keys {
  /** Decrypts every input that is not evidently plain. */
  secret?: GivenSecret;
  /** Tried on each blob that is stored locked. */
  remembered?: GivenSecret[];
}

export interface Unpacking {
  /** Archives are stored, but stay closed. */
  noUnpack?: boolean;
}

export interface AddRequest extends Keys, Filing, Unpacking {
  /** Paths, s3:// addresses, or the bytes that come with the call. Their `size` is only a hint. */
  sources: (string | { name: string; source?: string; size?: number })[];
  /** Files to leave out, as results name them. */
  skip?: string[];
  sha256?: string;
  /** Also walk the folders to count the inputs. */
  reportCount?: boolean;
}

export interface DecryptRequest {
  source: string;
  output: string;
  secret: GivenSecret;
  /** Plaintext bytes, both inclusive. `last` may lie past the end. */
  range?: { first: number; last: number };
  sha256?: string;
}

/** What a long operation says while it runs. */
export type OperationReport =
  | { type: 'counted'; inputs: number }
  | { type: 'started'; source: string }
  | { type: 'progress'; progress: Progress }
  | ResultReport
  | { type: 'notice'; text: string; isTrouble: boolean }
  | { type: 'saved'; result: SaveResult }
  | { type: 'removed'; result: RemoveResult }
  | { type: 'rule'; action: RuleAction }
  | { type: 'scan'; result: ScanResult }
  /** No scan is waiting any more. */
  | { type: 'scans-idle' }
  | { type: 'finding'; finding: Finding }
  | { type: 'rescanned'; event: RescanEvent }
  | { type: 'reprocessed'; result: ReprocessResult }
  /** On the disk, which the catalogue's revision does not show. */
  | { type: 'folders-changed'; moves: FolderMove[] }
  | { type: 'attempt'; attempt: WebhookAttempt };

export interface ResultReport {
  type: 'result';
  result: AddResult;
  /** Unless it failed. Inline images are not counted. `filedIn` is null while it is not filed. */
  stored?: { item: Item; childCount: number; filedIn: string | null };
}
