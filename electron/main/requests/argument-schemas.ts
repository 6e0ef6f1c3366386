import { isAbsolute } from 'node:path';
import * as v from 'valibot';
import { isOpenableLink } from '../../contract/addresses.ts';
import { COMMAND_NAMES } from '../../contract/commands.ts';
import type { ArgumentOf, Channel } from '../../contract/ipc.ts';
import { FILE_TYPES, SORT_KEYS, VIEWS } from '../../contract/search.ts';
import { secretInputSchema } from '../../contract/secret.ts';
import { ARCHIVE_FORMATS } from '../../contract/transfer.ts';

const LARGEST_PAGE = 500;

const nothing = v.undefined();
const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const id = v.pipe(v.string(), v.uuid());
const ids = v.pipe(v.array(id), v.nonEmpty());
const day = v.pipe(v.string(), v.isoDate());
const command = v.picklist(COMMAND_NAMES);

const search = v.strictObject({
  text: v.string(),
  view: v.picklist(VIEWS),
  type: v.optional(v.picklist(FILE_TYPES)),
  sender: v.optional(v.string()),
  after: v.optional(day),
  before: v.optional(day),
  sort: v.picklist(SORT_KEYS),
  descending: v.boolean(),
  offset: count,
  limit: count,
});

export const ARGUMENT_SCHEMAS: { [C in Channel]: v.GenericSchema<ArgumentOf<C>> } = {
  overview: nothing,
  search: v.strictObject({ ...search.entries, limit: v.pipe(count, v.maxValue(LARGEST_PAGE)) }),
  'search-ids': search,
  senders: nothing,
  details: id,
  'preview-message': id,
  'preview-text': id,
  'locked-ids': nothing,
  remove: ids,
  restore: ids,
  webhooks: nothing,
  'retry-webhook': id,
  'deliver-now': nothing,

  ready: nothing,
  'set-preferences': v.strictObject({ useChromiumDrops: v.boolean() }),
  'choose-library': nothing,
  'reopen-library': nothing,
  'show-library': nothing,

  'add-paths': v.array(v.pipe(v.string(), v.check(isAbsolute))),
  'choose-inputs': v.picklist(['files', 'folder']),
  'stream-open': v.strictObject({ name: v.string(), size: count }),
  'stream-write': v.strictObject({ stream: count, bytes: v.instance(Uint8Array) }),
  'stream-close': v.strictObject({ stream: count, complete: v.boolean() }),
  paste: nothing,

  'cancel-job': count,
  retry: v.nullable(count),
  'clear-activity': nothing,

  open: id,
  'show-in-folder': id,
  'save-copy': ids,
  'start-drag': ids,
  'empty-trash': nothing,
  'open-link': v.pipe(v.string(), v.check(isOpenableLink)),
  'show-context-menu': v.array(v.nullable(command)),
  'enable-commands': v.array(command),

  unlock: v.strictObject({
    ids,
    secret: secretInputSchema,
    rememberAs: v.optional(v.pipe(v.string(), v.nonEmpty())),
  }),
  'key-ring': nothing,
  'forget-key': v.string(),

  export: v.strictObject({
    scope: v.union([v.literal('library'), search, ids]),
    format: v.picklist(ARCHIVE_FORMATS),
    recipient: v.optional(v.string()),
  }),
  import: v.picklist(['file', 'folder']),
  verify: nothing,
  rebuild: nothing,
  'watch-folder': nothing,
  'unwatch-folder': v.string(),
};
