import { posix } from 'node:path';
import type { Item } from '../../../contract/item.ts';
import { isArchive } from '../../../contract/packed.ts';
import type { Content } from '../../bytes/content.ts';
import { sha256Of, withFileContent } from '../../bytes/file-content.ts';
import { hasMembers } from '../../catalogue/members.ts';
import type { FoundFile, FoundFiles } from '../../catalogue/recovery/found-files.ts';
import { recognise } from '../../formats/recognise.ts';
import { markIfArchive } from '../../ingest/containers/waiting.ts';
import type { Described } from '../../ingest/unpack/describe.ts';
import type { Staged } from '../../ingest/unpack/stage.ts';
import type { StagePool } from '../../ingest/unpack/stage-pool.ts';
import { log } from '../../log.ts';
import { discardScratch, type Library, newScratch, type Scratch } from '../../storage/library.ts';
import { type AdoptedTree, type AdoptOptions, commitTrees, entryOf, type Member } from './commit-trees.ts';
import { findMembers, foldersBeside } from './members.ts';

const GROUP_ITEMS = 512;
/** How many files are being unpacked ahead of the one whose parts are looked for. */
const READ_AHEAD = 24;
const ANY_DEPTH = 1000;
const COUNTER = / \(\d+\)$/;

/** A file whose turn has come. A mailbox's message or an archive's member says where it belongs. */
interface Candidate {
  file: FoundFile;
  mailbox?: { id: string; key: string; folder: string | null };
  fields?: Pick<Item, 'name' | 'sourcePath' | 'modifiedAt'>;
}

type Inspection = Candidate & { scratch: Scratch; result: Promise<PromiseSettledResult<Staged>[]> };

/** Catalogues files where they lie. It finds a message's parts by unpacking it again and matching their hashes. */
export class Adopter {
  #waiting: AdoptedTree[] = [];
  #waitingItems = 0;

  constructor(
    private readonly library: Library,
    private readonly pool: StagePool,
    private readonly files: FoundFiles,
    private readonly options: AdoptOptions,
  ) {}

  /** A message commits with all its parts, so a second run continues an interrupted one. */
  async run(): Promise<void> {
    try {
      for (const container of this.library.items.unfinishedMailboxes()) {
        if (!this.#isWorthReading(container)) continue;
        if (isArchive(container)) await this.#adoptMembersOf(container, { mayBeClosed: false });
        else await this.#adoptMessagesOf(container);
      }
      await this.#adoptAll(this.#outermost());
    } finally {
      for (const { scratch } of this.#waiting) discardScratch(scratch);
    }
  }

  #isWorthReading(container: Item): boolean {
    const { library, files, options } = this;
    // A rebuild may have stopped between the last member and marking it finished. Rescans come too often to check that.
    if (!options.extracts && hasMembers(library.catalogue, container.id)) return true;
    if (isArchive(container)) return foldersBeside(files, container.path).length > 0;
    return files.hasAnyBelow(posix.dirname(container.path));
  }

  *#outermost(): Generator<Candidate> {
    for (const file of this.files.outermostFirst()) yield { file };
  }

  async #adoptAll(candidates: Iterable<Candidate> | AsyncIterable<Candidate>): Promise<void> {
    const ahead: Inspection[] = [];
    try {
      for await (const candidate of candidates) {
        ahead.push(this.#inspect(candidate));
        for (const due of ahead.splice(0, ahead.length - READ_AHEAD)) await this.#adopt(due);
      }
      for (let due = ahead.shift(); due; due = ahead.shift()) await this.#adopt(due);
      await this.#commit();
    } finally {
      for (const { scratch, result } of ahead) await result.then(() => discardScratch(scratch));
    }
  }

  #inspect(candidate: Candidate): Inspection {
    const { path, size, sha256, earlier } = candidate.file;
    const scratch = newScratch(this.library);
    // What is missing beside a message that the library had before was removed on purpose.
    const writes = this.options.extracts && !earlier ? 'parts' : 'nothing';
    const arrival = { name: posix.basename(path), spooled: { path: this.library.absolute(path), size, sha256 } };
    const staging = this.pool.run({ arrival, scratch, depth: 0, writes });
    return { ...candidate, scratch, result: Promise.allSettled([staging]) };
  }

  async #adopt({ file, mailbox, fields, scratch, result }: Inspection): Promise<void> {
    const [outcome] = await result;
    const { signal, onFailure } = this.options;
    // While it was read ahead, it may have turned out to be an earlier file's part.
    const isDue = !signal?.aborted && (mailbox !== undefined || this.files.take(file));
    if (!isDue || outcome?.status !== 'fulfilled') {
      discardScratch(scratch);
      signal?.throwIfAborted();
      if (isDue && outcome?.status === 'rejected') onFailure(file.path, outcome.reason);
      return;
    }

    const members = this.#membersOf({ file, mailbox, fields }, outcome.value, scratch);
    for (const { entry, file } of members) {
      const isNew = file && !file.earlier && !file.editOf;
      if (isNew && isArchive(entry.item) && foldersBeside(this.files, file.path).length > 0) markIfArchive(entry);
    }
    this.#waiting.push({ members, scratch });
    this.#waitingItems += members.length;
    const mailboxes = members.filter(({ entry, file }) => entry.facts.unfinished && file && !file.editOf);
    if (mailboxes.length > 0 || this.#waitingItems >= GROUP_ITEMS) await this.#commit();
    for (const { entry, file } of mailboxes) {
      const stored = this.library.items.find(entry.item.id);
      if (stored?.kind === 'mailbox') await this.#adoptMessagesOf(stored);
      else if (stored && !file?.earlier) await this.#adoptMembersOf(stored, { mayBeClosed: true });
    }
  }

  #membersOf({ file, mailbox, fields }: Candidate, staged: Staged, scratch: Scratch): Member[] {
    const [root, ...parts] = staged.items;
    const top: Member = { file, entry: entryOf(root, file, mailbox?.id, this.options) };
    if (mailbox) {
      Object.assign(top.entry.item, { folder: mailbox.folder }, !file.earlier && fields);
      top.entry.facts.mailboxKey = mailbox.key;
    } else if (this.options.extracts && !file.earlier) {
      // A folder that staff made stays theirs. Only one with the name that Intray would give is the message's own.
      top.entry.facts.ownsFolder =
        root.item.kind !== 'file' && posix.basename(posix.dirname(file.path)).replace(COUNTER, '') === staged.name;
    }
    const kept = new Set(file.editOf ? this.library.items.entriesOf(file.editOf).map(({ item }) => item.sha256) : []);
    const members = new Map([[root.item.id, { member: top, stagedPath: root.item.path }]]);
    for (const part of parts) {
      const parent = members.get(part.item.parentId ?? '');
      if (!parent || kept.has(part.item.sha256)) continue;
      const reach = posix.dirname(part.item.path) === posix.dirname(parent.stagedPath) ? 0 : 1;
      const found = this.#filePart(part, parent.member, reach);
      if (found) {
        const entry = entryOf(part, found, parent.member.entry.item.id, this.options);
        members.set(part.item.id, { member: { file: found, entry }, stagedPath: part.item.path });
      } else if (this.options.extracts && !file.earlier) {
        const entry = entryOf(part, undefined, parent.member.entry.item.id, this.options);
        entry.item.path = posix.relative(posix.dirname(`/${parent.stagedPath}`), `/${part.item.path}`);
        const member = { entry, extracted: posix.join(scratch.entry, part.item.path) };
        members.set(part.item.id, { member, stagedPath: part.item.path });
      }
    }
    return [...members.values()].map(({ member }) => member);
  }

  #filePart({ item }: Described, { file, entry }: Member, reach: number): FoundFile | undefined {
    const name = posix.basename(item.path);
    return file && this.files.takePart({ sha256: item.sha256, name, parent: file, parentId: entry.item.id, reach });
  }

  /** The mailbox counts as finished only if each of its messages is found, so adding it again fills any gap. */
  async #adoptMessagesOf(mailbox: Item): Promise<void> {
    const { library, files } = this;
    const { id } = mailbox;
    let isWhole = true;

    async function* messagesIn(content: Content): AsyncGenerator<Candidate> {
      try {
        const format = await recognise(content, mailbox);
        if (format.kind !== 'mailbox') throw new Error('It is no longer a mailbox');
        const has = (key: string): boolean => library.items.inMailbox(id, key) !== undefined;
        for await (const found of (await format.loadReader())(content, { has })) {
          const wanted = { name: '', parent: mailbox, parentId: id, reach: ANY_DEPTH };
          const file = 'bytes' in found && files.takePart({ ...wanted, sha256: await sha256Of(found.bytes) });
          if (file) yield { file, mailbox: { id, key: found.key, folder: found.folder.join('/') || null } };
          else isWhole = false;
        }
      } catch (error) {
        log('reading a mailbox failed', error);
        isWhole = false;
      }
    }

    if (library.problemWith(mailbox)) return;
    await withFileContent(library.locationOf(mailbox), (content) => this.#adoptAll(messagesIn(content)));
    if (isWhole) library.write(({ writer }) => writer.finishContainer(id, { status: 'ok', warnings: [] }, 'found'));
  }

  /** The same for an archive. If it `mayBeClosed` and no member is found, it was never unpacked. */
  async #adoptMembersOf(archive: Item, { mayBeClosed }: { mayBeClosed: boolean }): Promise<void> {
    const { library, files, options } = this;
    const { id } = archive;
    let [isWhole, isClosed] = [true, mayBeClosed];

    async function* candidates(): AsyncGenerator<Candidate> {
      try {
        for await (const { member, file } of findMembers(library, files, archive, options.signal)) {
          const fields = {
            name: member.name,
            sourcePath: member.path,
            modifiedAt: member.modifiedAt?.toJSON() ?? null,
          };
          if (file) yield { file, mailbox: { id, key: member.key, folder: null }, fields };
          isWhole &&= file !== undefined;
          isClosed &&= file === undefined;
        }
      } catch (error) {
        options.signal?.throwIfAborted();
        log('reading an archive failed', error);
        isWhole = false;
      }
    }

    if (library.problemWith(archive)) return;
    await this.#adoptAll(candidates());
    if (!isWhole && !isClosed) return;
    library.write(({ writer }) => writer.finishContainer(id, { status: 'ok', warnings: [] }, 'found'));
  }

  async #commit(): Promise<void> {
    const trees = this.#waiting.splice(0);
    this.#waitingItems = 0;
    try {
      if (trees.length > 0) await commitTrees(this.library, trees, this.options);
    } finally {
      for (const { scratch } of trees) discardScratch(scratch);
    }
  }
}
