import { IntrayError } from '../../../contract/failure.ts';
import type { Item } from '../../../contract/item.ts';
import { indexItem } from '../../catalogue/search/indexing.ts';
import { MAX_PATH_LENGTH } from '../../filing/names.ts';
import { sealAll } from '../../storage/flush.ts';
import type { Library, MoveFile } from '../../storage/library.ts';
import type { Scratch } from '../../storage/scratch.ts';
import { codeOf } from '../../system-errors.ts';
import type { Staged } from '../unpack/stage.ts';

const GROUP_SIZE = 256;
/** How long an input waits for others to share its flush. */
const GROUP_WAIT_MS = 500;
/** Nothing overlaps with the last group's flush, so near the end groups are kept small. */
const CLOSING_WAIT_MS = 80;

/** What an input becomes part of. The functions run inside the transaction. */
export interface Destination {
  parentId: string | null;
  mailbox?: { key: string; folder: string | null };
  /** The item that makes this input a duplicate, if there is one. The files of `unmoved` ids are not in place yet. */
  findEarlier(sha256: string, fingerprint?: string | null, unmoved?: ReadonlySet<string>): Item | undefined;
  /** Further changes that commit together with the input. */
  alongside?(id: string): void;
}

export interface Submission {
  staged: Staged;
  scratch: Scratch;
  destination: Destination;
}

export type Committed = { outcome: 'stored'; id: string; items: Item[] } | { outcome: 'duplicate'; id: string };

interface Waiting extends Submission {
  resolve(committed: Committed): void;
  reject(error: unknown): void;
}

interface Transaction {
  move: MoveFile;
  /** The inputs filed so far, whose files move when the transaction ends. */
  unmoved: Set<string>;
  /** Each shared folder as it was asked for, and as it is spelled. */
  folders: Map<string, string>;
}

/** Makes staged inputs durable and visible, in groups: files, then folders, then the catalogue, then the answer. */
export class Committer {
  readonly #library: Library;
  #waiting: Waiting[] = [];
  #waitMs = GROUP_WAIT_MS;
  #timer: NodeJS.Timeout | undefined;
  #previousGroup = Promise.resolve();

  constructor(library: Library) {
    this.#library = library;
  }

  commit(submission: Submission): Promise<Committed> {
    return new Promise((resolve, reject) => {
      // A known duplicate is spared the flush.
      const earlier = submission.destination.findEarlier(submission.staged.items[0].item.sha256);
      if (earlier) return resolve({ outcome: 'duplicate', id: earlier.id });
      this.#waiting.push({ ...submission, resolve, reject });
      if (this.#waiting.length >= GROUP_SIZE) this.hurry();
      else this.#timer ??= setTimeout(() => this.hurry(), this.#waitMs);
    });
  }

  /** The last inputs are on their way. */
  windDown(): void {
    this.#waitMs = CLOSING_WAIT_MS;
  }

  /** Stops waiting for more to join the group. */
  hurry(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const group = this.#waiting.splice(0);
    if (group.length === 0) return;
    const sealed = Promise.all(
      group.map((entry) => sealAll(entry.staged.unflushed).then(() => [entry], refuse(entry))),
    );
    this.#previousGroup = this.#previousGroup.then(async () => this.#commitGroup((await sealed).flat()));
  }

  #commitGroup(group: Waiting[]): void {
    try {
      const results = this.#library.write((move) => {
        const transaction: Transaction = { move, unmoved: new Set(), folders: new Map() };
        return group.map((entry) => [entry, this.#file(entry, transaction)] as const);
      });
      for (const [entry, committed] of results) entry.resolve(committed);
    } catch (error) {
      // One input's trouble must not fail the others, but a lock that stays held is everyone's.
      const isShared = group.length === 1 || codeOf(error).startsWith('SQLITE_BUSY');
      for (const entry of group) {
        if (isShared) entry.reject(error);
        else this.#commitGroup([entry]);
      }
    }
  }

  #file({ staged, scratch, destination }: Submission, { move, unmoved, folders }: Transaction): Committed {
    const library = this.#library;
    const { parentId, mailbox } = destination;
    const [root] = staged.items;
    const earlier = destination.findEarlier(root.item.sha256, root.facts.fingerprint, unmoved);
    if (earlier) return { outcome: 'duplicate', id: earlier.id };
    if (parentId && library.items.trashedWith(parentId)) {
      throw new IntrayError(
        'refused',
        `${library.items.get(parentId).name} is in the trash. Restore it, and try again.`,
      );
    }

    const folder = folders.get(staged.folder) ?? library.paths.sharedFolder(staged.folder);
    folders.set(staged.folder, folder);
    const isFolder = root.item.path !== '';
    const longestInside = staged.items.reduce((longest, { item }) => Math.max(longest, item.path.length), 0);
    const maxLength = MAX_PATH_LENGTH - folder.length - 1 - (isFolder ? longestInside + 1 : 0);
    const place = library.paths.freePath(folder, staged.name, { maxLength, isFolder });
    move(scratch.entry, place);
    unmoved.add(root.item.id);

    const addedAt = new Date().toISOString();
    const items = staged.items.map((entry) => {
      const item: Item = { ...entry.item, addedAt, path: isFolder ? `${place}/${entry.item.path}` : place };
      const facts = { ...entry.facts };
      if (entry === root) {
        item.parentId = parentId;
        item.folder = mailbox?.folder;
        facts.mailboxKey = mailbox?.key ?? null;
      }
      indexItem(library, library.items.insert(item, facts), item, entry.words);
      return item;
    });
    destination.alongside?.(root.item.id);
    return { outcome: 'stored', id: root.item.id, items };
  }
}

function refuse(entry: Waiting): (error: unknown) => Waiting[] {
  return (error) => {
    entry.reject(error);
    return [];
  };
}
