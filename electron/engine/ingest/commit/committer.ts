import { codeOf } from '../../../contract/failure.ts';
import type { Item } from '../../../contract/item.ts';
import type { Source } from '../../catalogue/changes.ts';
import { MAX_PATH_LENGTH } from '../../filing/names.ts';
import { moveBelow } from '../../storage/edits/move.ts';
import { makeDurable } from '../../storage/flush.ts';
import type { Library, Scratch, Write } from '../../storage/library.ts';
import type { Staged } from '../unpack/stage.ts';

const GROUP_SIZE = 256;
/** How long an input waits for others to share its flush. */
const GROUP_WAIT_MS = 500;
/** Near the end it waits less. No other work goes on during the last flush, so that one should be short. */
const CLOSING_WAIT_MS = 80;

/** What an input becomes part of. */
export interface Destination {
  parentId: string | null;
  mailbox?: { key: string; folder: string | null };
  /** The folder for it as things are now, since its parent may be moved while it is on its way. */
  currentFolder?(): string;
  /** What the input's own item gets. */
  fields?: Pick<Item, 'tags' | 'sourcePath' | 'modifiedAt'>;
  /** The items there that are the same as an input. */
  findEarlier(sha256: string, fingerprint: string | null): Item[];
}

export type Identity = Pick<Item, 'name' | 'size' | 'sha256'>;

/** The items that an input would be a duplicate of. An empty file has nothing but its name to go by. */
export function earlierLike(destination: Destination, input: Identity, fingerprint: string | null): Item[] {
  return destination.findEarlier(input.sha256, fingerprint).filter(({ name }) => input.size > 0 || name === input.name);
}

export interface Submission {
  staged: Staged;
  scratch: Scratch;
  destination: Destination;
  /** The ids of equal items that have lost a file, and so do not make this input a duplicate. */
  beyondRepair: string[];
}

export interface Committed {
  outcome: 'stored' | 'duplicate';
  id: string;
  /** Present if they are new: an input that only repaired an earlier item is stored too. */
  items?: Item[];
}

interface Waiting {
  submission: Submission;
  resolve(committed: Committed): void;
  reject(error: unknown): void;
}

/** Makes staged inputs durable and visible, in groups: files, then folders, then the catalogue, then the answer. */
export class Committer {
  #waiting: Waiting[] = [];
  #waitMs = GROUP_WAIT_MS;
  #timer: NodeJS.Timeout | undefined;
  #previousGroup = Promise.resolve();

  constructor(
    private readonly library: Library,
    private readonly source: Source,
  ) {}

  commit(submission: Submission): Promise<Committed> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ submission, resolve, reject });
      if (this.#waiting.length >= GROUP_SIZE) this.commitWaiting();
      else this.#timer ??= setTimeout(() => this.commitWaiting(), this.#waitMs);
    });
  }

  expectLastInputs(): void {
    this.#waitMs = CLOSING_WAIT_MS;
  }

  /** Commits this input's group now, unless it is under way. */
  hurry(scratch: Scratch): void {
    if (this.#waiting.some(({ submission }) => submission.scratch === scratch)) this.commitWaiting();
  }

  /** Stops waiting for more to join the group. */
  commitWaiting(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const group = this.#waiting.splice(0);
    if (group.length === 0) return;
    const flushed = Promise.all(
      group.map((entry) => makeDurable(entry.submission.staged.unflushed).then(() => [entry], refuse(entry))),
    );
    this.#previousGroup = this.#previousGroup.then(async () => this.#commitGroup((await flushed).flat()));
  }

  #commitGroup(group: Waiting[]): void {
    try {
      const results = this.library.write((write) => {
        const folders = new Map<string, string>();
        return group.map((entry) => [entry, this.#file(entry.submission, write, folders)] as const);
      });
      for (const [entry, committed] of results) entry.resolve(committed);
    } catch (error) {
      // Each is tried alone, so that only the faulty one fails. A lock that stays held would fail them all again.
      const isShared = group.length === 1 || codeOf(error).startsWith('SQLITE_BUSY');
      for (const entry of group) {
        if (isShared) entry.reject(error);
        else this.#commitGroup([entry]);
      }
    }
  }

  /** `folders` has each shared folder of this transaction as it was asked for, and as it is spelled. */
  #file(submission: Submission, write: Write, folders: Map<string, string>): Committed {
    const { staged, scratch, destination, beyondRepair } = submission;
    const { parentId, mailbox } = destination;
    const [root] = staged.items;
    // An equal input may have been stored since the pipeline looked, by this group or by another process.
    const earlier = earlierLike(destination, root.item, root.facts.fingerprint).find(
      ({ id }) => !beyondRepair.includes(id),
    );
    if (earlier) return { outcome: 'duplicate', id: earlier.id };

    const { paths } = this.library;
    const folder =
      folders.get(staged.folder) ??
      (parentId === null ? paths.filingFolder(staged.folder) : paths.sharedFolder(staged.folder));
    folders.set(staged.folder, folder);
    const isFolder = root.item.path !== '';
    const longestInside = staged.items.reduce((longest, { item }) => Math.max(longest, item.path.length), 0);
    const maxLength = MAX_PATH_LENGTH - folder.length - 1 - (isFolder ? longestInside + 1 : 0);
    const place = paths.freePath(folder, staged.name, { maxLength, isFolder });
    write.move(scratch.entry, place);

    const addedAt = new Date().toISOString();
    const items = staged.items.map((entry) => {
      // Copies, since the write may be tried again.
      const [item, facts] = [{ ...entry.item }, { ...entry.facts }];
      item.addedAt = addedAt;
      item.path = isFolder ? `${place}/${item.path}` : place;
      if (entry === root) {
        Object.assign(item, destination.fields);
        item.parentId = parentId;
        item.folder = mailbox?.folder;
        facts.ownsFolder = isFolder;
        facts.mailboxKey = mailbox?.key ?? null;
      }
      write.writer.add({ item, facts, words: entry.words }, this.source);
      return item;
    });
    const current = destination.currentFolder?.() ?? staged.folder;
    if (current !== staged.folder) moveBelow(this.library, write, root.item.id, paths.sharedFolder(current));
    return { outcome: 'stored', id: root.item.id, items };
  }
}

function refuse(entry: Waiting): (error: unknown) => Waiting[] {
  return (error) => {
    entry.reject(error);
    return [];
  };
}
