import { IntrayError, messageOf } from '../../../../contract/failure.ts';
import { CHUNK_BYTES, type Chunks } from '../../../bytes/content.ts';
import { unpackedWithin } from '../../../catalogue/members.ts';
import { folderForMember, membersFolder } from '../../../filing/members.ts';
import { ARCHIVE_LIMITS } from '../../../formats/packed/limits.ts';
import { ReadLimitPassed, type ReadLimits, WrongPassword } from '../../../formats/packed/member.ts';
import { log } from '../../../log.ts';
import { isDiskFault } from '../../../system-errors.ts';
import type { IngestJob, Pipeline } from '../../pipeline.ts';
import type { Arrival } from '../../sources/receive.ts';
import { Spooler } from '../../sources/spooled-bytes.ts';
import type { Container } from '../opener.ts';
import type { Allowance } from './allowance.ts';
import { type NamedMember, readArchive } from './read.ts';
import { Report } from './report.ts';

/** Of an archive that says it holds too much, only files up to this size are taken. */
const SMALL_MEMBER_BYTES = CHUNK_BYTES;

/** Stores the members of one stored archive that are not stored yet, or have lost a file. */
export class ArchiveFiller {
  readonly report = new Report();
  /** How many members it has stored or put back. */
  storedCount = 0;
  readonly #depth: number;
  readonly #limits: ReadLimits;
  /** The keys of the members that are on their way or have failed, which a later password need not try. */
  readonly #settled = new Set<string>();
  /** Of the reading under way. */
  #listed = { bytes: null as number | null, done: 0 };
  #fault: unknown;

  /** With `onlyRepairs`, a member that is no item, as after it was erased, stays so. */
  constructor(
    readonly container: Container,
    private readonly pipeline: Pipeline,
    private readonly allowance: Allowance,
    private readonly onlyRepairs: boolean,
  ) {
    const { library, item } = container;
    this.#depth = library.items.depthBelow(item);
    // A reader goes through the members that are stored already, too.
    const stored = unpackedWithin(library.catalogue, item.id);
    this.#limits = {
      mostBytes: allowance.left('bytes') + stored.bytes,
      mostEntries: Math.min(allowance.left('entries') + stored.entries, ARCHIVE_LIMITS.entries),
    };
  }

  /** Reads it with no password, and then with each for as long as any member is locked. */
  async fill(passwords: Buffer[]): Promise<void> {
    const { library, item } = this.container;
    try {
      for (const password of [undefined, ...passwords]) {
        this.report.isLocked = false;
        await this.#read(library.fileOf(library.items.get(item.id)), password);
        if (!this.report.isLocked) break;
      }
    } catch (error) {
      if (this.#isFault(error)) this.#fault ??= error;
      else if (error instanceof ReadLimitPassed) this.#passLimit(error);
      else this.report.stop(causeOf(error));
    }
  }

  /** Once the pipeline has finished: why the archive stays unfinished, if it does. A later try continues. */
  get failure(): unknown {
    const { source, options } = this.container;
    if (!options.signal?.aborted) return this.#fault;
    return new IntrayError('cancelled', `${source} was cancelled part of the way through. Add it again to continue.`);
  }

  async #read(file: string, password: Buffer | undefined): Promise<void> {
    const { item, options } = this.container;
    const { signal } = options;
    let isTooLarge = false;
    this.#listed = { bytes: null, done: 0 };
    for await (const found of readArchive(file, item.name, { ...this.#limits, password, signal })) {
      if (this.#fault || signal?.aborted) return;
      if (found.type === 'locked') this.report.isLocked = true;
      else if (found.type === 'special') this.report.leaveOutSpecial(found.path);
      else if (found.type === 'listing') {
        if (found.entries > this.#limits.mostEntries) throw new ReadLimitPassed('mostEntries');
        isTooLarge = found.bytes > this.#limits.mostBytes;
        this.#listed.bytes = found.bytes;
      } else if (!this.#isWanted(found)) {
        this.#listed.done += found.size ?? 0;
      } else if (
        (found.size ?? 0) > Math.min(this.allowance.left('bytes'), isTooLarge ? SMALL_MEMBER_BYTES : Infinity)
      ) {
        if (!found.isSkippable) throw new ReadLimitPassed('mostBytes');
        this.#passLimit(new ReadLimitPassed('mostBytes'));
      } else {
        await this.#store(found);
      }
    }
  }

  #isWanted({ key }: NamedMember): boolean {
    const { library, item, damagedIds } = this.container;
    if (this.#settled.has(key)) return false;
    const stored = library.items.inMailbox(item.id, key);
    if (!stored) return !this.onlyRepairs;
    // What is put back was counted when it was first stored.
    if (damagedIds.has(stored.id)) this.allowance.spend('bytes', -stored.size);
    return damagedIds.has(stored.id);
  }

  /** Only the member is lost if its bytes are bad. */
  async #store(member: NamedMember): Promise<void> {
    let failure: unknown;
    const job = this.#job(member);
    await this.pipeline.put({
      ...job,
      receive: ({ spillFolder }) =>
        this.#receive(member, spillFolder).catch((error) => {
          failure = error;
          throw error;
        }),
      report: (outcome) =>
        outcome.then(
          () => {
            this.storedCount += 1;
          },
          (error) => {
            if (!failure) this.#fault ??= error;
          },
        ),
    });
    if (failure instanceof WrongPassword) {
      this.report.isLocked = true;
      return;
    }
    this.#settled.add(member.key);
    if (!failure) this.allowance.spend('entries', 1);
    else if (failure instanceof ReadLimitPassed || this.#isFault(failure)) throw failure;
    else this.report.leaveOutDamaged(member.path, causeOf(failure));
  }

  #job({ key, path, folders, modifiedAt }: NamedMember): Omit<IngestJob, 'receive' | 'report'> {
    const { library } = this.container;
    const { id } = this.container.item;
    const currentFolder = (): string =>
      folderForMember(membersFolder(library.catalogue, library.paths, library.items.get(id)), folders);
    return {
      destination: {
        currentFolder,
        parentId: id,
        mailbox: { key, folder: null },
        fields: { tags: [], sourcePath: path, modifiedAt: modifiedAt?.toJSON() ?? null },
        findEarlier: () => [library.items.inMailbox(id, key) ?? []].flat(),
      },
      folder: currentFolder(),
      depth: this.#depth,
    };
  }

  async #receive({ name, chunks }: NamedMember, spillFolder: string): Promise<Arrival> {
    const { signal } = this.container.options;
    return { name, spooled: await new Spooler(spillFolder).spool(this.#counted(chunks()), { signal }) };
  }

  async *#counted(chunks: Chunks): Chunks {
    const { source, options } = this.container;
    for await (const chunk of chunks) {
      this.allowance.spend('bytes', chunk.length);
      if (this.allowance.left('bytes') < 0) throw new ReadLimitPassed('mostBytes');
      this.#listed.done += chunk.length;
      options.onProgress?.({ source, unit: 'bytes', done: this.#listed.done, total: this.#listed.bytes });
      yield chunk;
    }
  }

  #passLimit({ limit }: ReadLimitPassed): void {
    if (limit === 'mostBytes') this.report.passLimit(this.allowance.describe('bytes'));
    else if (this.#limits.mostEntries < ARCHIVE_LIMITS.entries)
      this.report.passLimit(this.allowance.describe('entries'));
    else this.report.passLimit(`${ARCHIVE_LIMITS.entries.toLocaleString('en')} entries`);
  }

  /** Whether it says nothing against the archive. */
  #isFault(error: unknown): boolean {
    return isDiskFault(error) || error instanceof IntrayError || this.container.options.signal?.aborted === true;
  }
}

/** Libraries word damage for programmers. Our own causes begin with "it" or "a". */
function causeOf(error: unknown): string {
  const message = messageOf(error);
  if (/unexpected end|ends too soon/i.test(message)) return 'it is cut short';
  if (/^(its?|a|reading) /.test(message)) return message;
  log('reading an archive failed', error);
  return 'it is damaged';
}
