import type { ActivitySnapshot } from './activity.ts';
import type { ExportChoice, Verification, WatchedFolder, WebhookOverview } from './admin.ts';
import type { Command } from './commands.ts';
import type { ItemDetails, MessagePreview, Overview, TextPreview } from './details.ts';
import { type Failure, IntrayError } from './failure.ts';
import type { Search, SearchPage, Sender } from './search.ts';
import type { SecretInput } from './secret.ts';
import type { KeyRing, Preferences } from './settings.ts';

export type LibraryState =
  { status: 'opening' } | { status: 'ready'; root: string } | { status: 'failed'; failure: Failure };

export interface AppState {
  library: LibraryState;
  /** INTRAY_LIBRARY names the library, so Settings cannot. */
  libraryIsFixed: boolean;
  preferences: Preferences;
  watchedFolders: WatchedFolder[];
  platform: string;
  /** The system's regional format, which need not be its language. */
  locale: string;
}

export interface UnlockRequest {
  ids: string[];
  secret: SecretInput;
  rememberAs?: string;
}

/** Requests that main passes straight on to the engine. */
export interface LibraryRequests {
  overview(): Overview;
  search(search: Search): SearchPage;
  'search-ids'(search: Search): string[];
  senders(): Sender[];
  details(id: string): ItemDetails | null;
  'preview-message'(id: string): MessagePreview;
  'preview-text'(id: string): TextPreview | null;
  'locked-ids'(): string[];
  remove(ids: string[]): void;
  restore(ids: string[]): void;
  webhooks(): WebhookOverview;
  'retry-webhook'(id: string): void;
  'deliver-now'(): void;
}

/** Everything that the page can ask for. Main checks each argument against a schema. */
export interface Requests extends LibraryRequests {
  /** The page is listening: main answers with the `state` and `activity` events. */
  ready(): void;
  'set-preferences'(preferences: Preferences): void;
  'choose-library'(): void;
  'reopen-library'(): void;
  'show-library'(): void;

  'add-paths'(paths: string[]): void;
  'choose-inputs'(kind: 'files' | 'folder'): void;
  'stream-open'(file: { name: string; size: number }): number;
  /** Resolves when there is room for more, with false if no more is wanted. */
  'stream-write'(chunk: { stream: number; bytes: Uint8Array }): boolean;
  'stream-close'(end: { stream: number; complete: boolean }): void;
  paste(): void;

  'cancel-job'(id: number): void;
  /** Null stands for every failure. */
  retry(entryId: number | null): void;
  'clear-activity'(): void;

  open(id: string): void;
  'show-in-folder'(id: string): void;
  'save-copy'(ids: string[]): void;
  'start-drag'(ids: string[]): void;
  'empty-trash'(): void;
  'open-link'(url: string): void;
  /** The choice comes back as a `command` event. Null is a separator. */
  'show-context-menu'(commands: (Command | null)[]): void;
  'enable-commands'(commands: Command[]): void;

  /** Resolves with the ids of the decrypted items, and fails if there are none. */
  unlock(request: UnlockRequest): string[];
  'key-ring'(): KeyRing;
  'forget-key'(name: string): void;

  export(choice: ExportChoice): void;
  import(kind: 'file' | 'folder'): void;
  /** The report comes as a `verified` event. */
  verify(): void;
  rebuild(): void;
  'watch-folder'(): void;
  'unwatch-folder'(folder: string): void;
}

export interface Notice {
  text: string;
  /** Stays until it is dismissed. */
  important: boolean;
}

/** Everything that main can tell the page. */
export interface Events {
  state: AppState;
  activity: ActivitySnapshot;
  'library-changed': null;
  /** The first item of something that the user added is stored. */
  arrived: string;
  'drag-over': boolean;
  notice: Notice;
  verified: Verification;
  command: Command;
}

export type Channel = keyof Requests;
export type ArgumentOf<C extends Channel> = Parameters<Requests[C]>[0];
export type ResultOf<C extends Channel> = ReturnType<Requests[C]>;

/** Errors lose their code between processes, so they travel as values. */
export type Reply<T> = { ok: true; value: T } | { ok: false; failure: Failure };

export function unwrap<T>(reply: Reply<T>): T {
  if (reply.ok) return reply.value;
  throw new IntrayError(reply.failure.code, reply.failure.message);
}

/** The page cannot name a path: it can only hand over files that the user gave it. */
export type PageChannel = Exclude<Channel, 'add-paths'>;

/** What the preload script gives the page, as `window.intray`. */
export interface Bridge {
  request<C extends PageChannel>(channel: C, argument: ArgumentOf<C>): Promise<Reply<ResultOf<C>>>;
  listen<E extends keyof Events>(event: E, listener: (payload: Events[E]) => void): () => void;
  /** Adds the files that exist on disk, and returns the indexes of the others. */
  addFiles(files: File[]): number[];
}
