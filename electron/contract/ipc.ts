import * as v from 'valibot';
import type { ActivitySnapshot } from './activity.ts';
import { isOpenableLink } from './addresses.ts';
import type { Verification } from './archives.ts';
import { ARCHIVE_FORMATS } from './archives.ts';
import { BACKUP_REQUESTS, type BackupState } from './backups.ts';
import { COMMAND_NAMES, type Command } from './commands.ts';
import type { DragFindings, WindowPoint } from './drag.ts';
import type { Failure, Reply } from './failure.ts';
import { type EDITS, QUERIES } from './operations.ts';
import { PRINT_REQUESTS } from './printing.ts';
import type { FolderMove } from './rescan.ts';
import { RULE_REQUESTS } from './rules.ts';
import { SAVE_REQUESTS } from './saving.ts';
import { SCAN_REQUESTS, type ScanReadingState } from './scans.ts';
import { searchSchema } from './search.ts';
import type { SecretInput } from './secret.ts';
import { KEY_BITS, KEY_DERIVATIONS, MAX_ITERATIONS, MAX_KEY_FILE_BYTES } from './secret.ts';
import type { Pin } from './shelf.ts';
import { count, type Functions, id, ids, nothing, takes } from './signature.ts';

export type LibraryState =
  { status: 'opening' } | { status: 'ready'; root: string } | { status: 'failed'; failure: Failure };

export interface AppState {
  library: LibraryState;
  /** INTRAY_LIBRARY names the library, so Settings cannot. */
  libraryIsFixed: boolean;
  preferences: v.InferOutput<typeof preferences>;
  watchedFolders: WatchedFolder[];
  backups: BackupState;
  scans: ScanReadingState;
  platform: string;
  /** The system's regional format, which need not be its language. */
  locale: string;
}

export interface WatchedFolder {
  folder: string;
  /** A sentence on what is wrong, or null while all is well. */
  trouble: string | null;
}

export interface KeyRing {
  /** False where the system would keep the keys as plain text. */
  canRemember: boolean;
  names: string[];
}

const text = v.pipe(v.string(), v.maxLength(2 * MAX_KEY_FILE_BYTES));
export const secretInputSchema: v.GenericSchema<SecretInput> = v.variant('kind', [
  v.object({
    kind: v.literal('password'),
    password: text,
    kdf: v.optional(v.picklist(KEY_DERIVATIONS)),
    iterations: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MAX_ITERATIONS))),
    bits: v.optional(v.picklist(KEY_BITS)),
  }),
  v.object({ kind: v.literal('key'), key: text, iv: v.optional(text) }),
  v.object({ kind: v.literal('key-file'), base64: text, iv: v.optional(text), password: v.optional(text) }),
]);

/** The settings that the page may change by itself. Folders are only ever chosen in the system's dialog. */
const preferences = v.strictObject({
  /** On Windows, leaves Outlook's drags to Chromium. */
  useChromiumDrops: v.boolean(),
  /** Closing the window leaves Intray running. */
  keepInTray: v.boolean(),
  unpackArchives: v.boolean(),
});
const command = v.picklist(COMMAND_NAMES);
/** The library's folder to file something in. The engine refuses one that leaves the library. */
const folder = v.optional(v.string());

/** What the page can ask of main itself, because it needs a dialog, a job in the activity list or the desktop. */
export const MAIN_REQUESTS = {
  /** The page is listening: main answers with the `state` and `activity` events. */
  ready: takes(nothing),
  'set-preferences': takes(v.partial(preferences)),
  /** The folders that are open in the sidebar's tree, for this library. */
  'open-branches': takes(nothing).gives<string[]>(),
  'keep-open-branches': takes(v.array(v.string())),
  'choose-library': takes(nothing),
  'reopen-library': takes(nothing),
  'show-library': takes(nothing),
  'log-error': takes(v.strictObject({ name: v.string(), message: v.string(), stack: v.string() })),
  'copy-diagnostics': takes(nothing),

  'add-paths': takes(v.strictObject({ paths: v.array(v.pipe(v.string(), v.regex(/^([a-z]:)?[/\\]/i))), folder })),
  'choose-inputs': takes(v.strictObject({ kind: v.picklist(['files', 'folder']), folder })),
  'stream-open': takes(v.strictObject({ name: v.string(), size: count, folder })).gives<number>(),
  /** Resolves when there is room for more, with false if no more is wanted. */
  'stream-write': takes(v.strictObject({ stream: count, bytes: v.instance(Uint8Array) })).gives<boolean>(),
  'stream-close': takes(v.strictObject({ stream: count, complete: v.boolean() })),
  /** Answers a `native-drop` event. */
  'aim-drop': takes(v.strictObject({ drop: count, folder })),
  paste: takes(folder),
  /** An archive that was left closed, or whose unpacking was interrupted. */
  unpack: takes(id),

  pins: takes(nothing).gives<Pin[]>(),
  /** Makes the folder if it is not there. */
  pin: takes(v.string()),
  unpin: takes(v.string()),
  'toggle-shelf': takes(nothing),

  /** While it is on, `drag-findings` events describe each drag. */
  'check-drag': takes(v.boolean()),
  'check-page-drop': takes(v.strictObject({ formats: v.array(v.string()), fileCount: count })),
  'copy-drag-check': takes(nothing),

  'cancel-job': takes(count),
  /** Null stands for every failure. */
  retry: takes(v.nullable(count)),
  'clear-activity': takes(nothing),

  open: takes(id),
  'show-in-folder': takes(id),
  'save-copy': takes(ids),
  'start-drag': takes(ids),
  'empty-trash': takes(nothing),
  'open-link': takes(v.pipe(v.string(), v.check(isOpenableLink))),
  /** The choice comes back as a `command` event. Null is a separator. */
  'show-context-menu': takes(v.array(v.nullable(command))),
  'enable-commands': takes(v.array(command)),

  /** Gives the ids of the decrypted items, and fails if there are none. */
  unlock: takes(
    v.strictObject({ ids, secret: secretInputSchema, rememberAs: v.optional(v.pipe(v.string(), v.nonEmpty())) }),
  ).gives<string[]>(),
  'key-ring': takes(nothing).gives<KeyRing>(),
  'forget-key': takes(v.string()),

  /** With neither `ids` nor `search`, the whole library. `recipient` is an age public key. */
  export: takes(
    v.strictObject({
      ids: v.optional(ids),
      search: v.optional(searchSchema),
      format: v.picklist(ARCHIVE_FORMATS),
      since: v.optional(v.string()),
      recipient: v.optional(v.string()),
    }),
  ),
  import: takes(v.picklist(['file', 'folder'])),
  ...BACKUP_REQUESTS,
  ...SAVE_REQUESTS,
  ...PRINT_REQUESTS,
  ...RULE_REQUESTS,
  ...SCAN_REQUESTS,
  /** The report comes as a `verified` event. */
  verify: takes(nothing),
  rebuild: takes(nothing),
  /** Resolves when the job is over. */
  reprocess: takes(nothing),
  'watch-folder': takes(nothing),
  'unwatch-folder': takes(v.string()),
};

/** All that the shelf can ask for. It cannot read, change or remove an item. */
export const SHELF_REQUESTS = {
  ...pick(MAIN_REQUESTS, 'ready', 'log-error', 'pins', 'pin', 'unpin', 'cancel-job', 'clear-activity'),
  ...pick(MAIN_REQUESTS, 'add-paths', 'stream-open', 'stream-write', 'stream-close', 'aim-drop'),
  ...pick(QUERIES, 'folder-paths'),
  'hide-shelf': takes(nothing),
  /** Shows the main window, and that item in it. */
  'show-window': takes(v.nullable(id)),
};

function pick<Table, Name extends keyof Table>(table: Table, ...names: Name[]): Pick<Table, Name> {
  return Object.fromEntries(names.map((name) => [name, table[name]])) as Pick<Table, Name>;
}

/** Everything that a page can ask for. */
export type Requests = Functions<typeof MAIN_REQUESTS & typeof SHELF_REQUESTS & typeof QUERIES & typeof EDITS>;

export interface Notice {
  text: string;
  /** Stays longer, and only while the window is in use does its time run out. */
  important: boolean;
}

/** Everything that main can tell the page. */
export interface Events {
  state: AppState;
  activity: ActivitySnapshot;
  'library-changed': null;
  /** Outside Intray. The deepest come first. */
  'folders-moved': FolderMove[];
  /** The first item of something that the user added is stored. */
  arrived: string;
  'show-item': string;
  /** A drag that Chromium does not see is at this point, or has gone. */
  'native-drag': WindowPoint | null;
  'native-drop': { drop: number; point: WindowPoint };
  'drag-findings': DragFindings;
  /** Items that were dragged out of the window were let go inside it. */
  'rows-dropped': { ids: string[]; folder?: string };
  notice: Notice;
  verified: Verification;
  command: Command;
}

export type Channel = keyof Requests;
export type ArgumentOf<C extends Channel> = Parameters<Requests[C]>[0];
export type ResultOf<C extends Channel> = ReturnType<Requests[C]>;

/** The page cannot name a path: it can only hand over files that the user gave it. */
export type PageChannel = Exclude<Channel, 'add-paths'>;

/** What the preload script gives the page, as `window.intray`. */
export interface Bridge {
  request<C extends PageChannel>(channel: C, argument: ArgumentOf<C>): Promise<Reply<ResultOf<C>>>;
  listen<E extends keyof Events>(event: E, listener: (payload: Events[E]) => void): () => void;
  /** Adds the files that exist on disk, in the library's `folder` if one is given. Returns the indexes of the others. */
  addFiles(files: File[], folder?: string): number[];
}
