import * as v from 'valibot';
import { CARD_WORDS, type CardKind } from '../../../contract/card.ts';
import { LIMITS } from '../../limits.ts';

export const MANIFEST_FORMAT = 'intray-archive';
export const MANIFEST_VERSION = 1;

/** In characters of JSON. The list of folders is parsed in one piece. */
export const LONGEST_FOLDER_LIST = 16_000_000;

/** Beyond anything that unpacking can build. */
export const DEEPEST = 4 * LIMITS.nesting;

export const NOT_RELATIVE = /^([a-z]:)?[/\\]|(^|[/\\])\.\.([/\\]|$)|(^|\/)\.?(\/|$)/i;

// An id becomes a file's name in the trash.
const id = v.pipe(v.string(), v.regex(/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/, 'is not a UUID'));
const path = v.pipe(
  v.string(),
  v.maxLength(4096, 'is too long'),
  v.check((text) => !NOT_RELATIVE.test(text), 'leads out of the library'),
);
const time = v.pipe(
  v.string(),
  v.transform((text) => new Date(text).toJSON()),
  v.string('is not a time'),
);
const text = v.nullish(v.string());
const editTime = v.optional(v.pipe(time, v.regex(/^\d{4}-/, 'is not a time')));

export const folderListSchema = v.object({ library: v.string(), createdAt: time, folders: v.array(path) });

/** An item as `intray list --json` prints it, and what else it takes to bring it back. */
export const recordSchema = v.object({
  id,
  parentId: v.nullable(id),
  kind: v.picklist(['message', 'mailbox', 'file', 'link']),
  name: v.string(),
  path,
  size: v.pipe(v.number(), v.safeInteger(), v.minValue(0)),
  sha256: v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/, 'is not a SHA-256')),
  mediaType: v.fallback(v.pipe(v.string(), v.regex(/^[!-~]+\/[ -~]+$/)), 'application/octet-stream'),
  inline: v.boolean(),
  addedAt: time,
  status: v.picklist(['ok', 'partial', 'locked', 'unverified']),
  warnings: v.array(v.string()),
  tags: v.optional(v.array(v.pipe(v.string(), v.nonEmpty('is empty'))), []),
  note: v.nullish(v.string(), null),
  sourcePath: v.nullish(v.string(), null),
  modifiedAt: v.nullish(time, null),
  renamedTo: v.optional(v.pipe(v.string(), v.nonEmpty('is empty'))),
  card: v.fallback(v.optional(v.picklist(Object.keys(CARD_WORDS) as CardKind[])), undefined),
  subject: text,
  from: text,
  date: v.nullish(time),
  folder: text,

  /** The file's path in the archive, where that is not `path`. */
  file: v.optional(path),
  origin: v.optional(
    v.object({ parentId: id, parentPath: path, path, home: v.optional(v.union([v.literal(''), path])) }),
  ),
  contentId: v.optional(v.string()),
  mailboxKey: v.optional(v.string()),
  unfinished: v.optional(v.boolean()),
  ownsFolder: v.optional(v.boolean()),
  filedBy: v.optional(v.picklist(['person', 'rule'])),
  editedAt: v.optional(v.object({ path: editTime, tags: editTime, note: editTime })),
});

export type ManifestRecord = v.InferOutput<typeof recordSchema>;

export function fileOf(record: ManifestRecord): string {
  return record.file ?? record.path;
}

/** Names the field that is wrong, and why. */
export function faultIn([issue]: [v.BaseIssue<unknown>, ...v.BaseIssue<unknown>[]]): string {
  return `${v.getDotPath(issue)}: ${issue.message.slice(0, 200)}`;
}
