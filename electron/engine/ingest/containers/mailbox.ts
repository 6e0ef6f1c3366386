import { IntrayError, messageOf } from '../../../contract/failure.ts';
import type { Item } from '../../../contract/item.ts';
import type { Chunks, Content } from '../../bytes/content.ts';
import { openFileContent } from '../../bytes/file-content.ts';
import { withReadAhead } from '../../bytes/read-ahead.ts';
import { folderWithin } from '../../filing/arrange.ts';
import type { MailboxEntry } from '../../formats/format.ts';
import { recognise } from '../../formats/recognise.ts';
import { log } from '../../log.ts';
import type { Library } from '../../storage/library.ts';
import { isDiskFault } from '../../system-errors.ts';
import { type IngestJob, Pipeline } from '../pipeline.ts';
import { Spooler } from '../sources/spooled-bytes.ts';
import type { StagePool } from '../unpack/stage-pool.ts';
import { withoutFullStop } from '../unpack/unpack.ts';
import { finishingAction, type Opener, type OpenOptions } from './opener.ts';

const MAX_LISTED_PROBLEMS = 20;

export const opener: Opener = {
  async open({ library, pool, item, source, damagedIds, options }) {
    await new MailboxFiller(library, pool, item, options).fill(source, damagedIds);
    return true;
  },
};

/** Stores the messages of one stored mailbox that are not stored yet, or have lost a file. */
export class MailboxFiller {
  readonly #depth: number;
  readonly #pipeline: Pipeline;
  readonly #problems: string[] = [];
  #problemCount = 0;
  #fault: unknown;

  constructor(
    private readonly library: Library,
    pool: StagePool,
    private readonly mailbox: Item,
    private readonly options: OpenOptions,
  ) {
    this.#depth = library.items.depthBelow(mailbox);
    this.#pipeline = new Pipeline(library, pool, options);
  }

  /** If it rejects, the mailbox stays unfinished and a later call continues. */
  async fill(source: string, damagedIds: Set<string>): Promise<void> {
    const content = await openFileContent(this.library.fileOf(this.library.items.get(this.mailbox.id)));
    try {
      await this.#read(withReadAhead(content), source, damagedIds);
    } catch (error) {
      log('reading a mailbox failed', error);
      if (isDiskFault(error)) this.#fault ??= error;
      else this.#note(`The rest of it could not be read: ${withoutFullStop(messageOf(error))}.`);
    } finally {
      await this.#pipeline.finish();
      await content.close();
    }
    if (this.options.signal?.aborted) {
      throw new IntrayError('cancelled', `${source} was cancelled part of the way through. Add it again to continue.`);
    }
    if (this.#fault) throw this.#fault;
    this.#finish();
  }

  async #read(content: Content, source: string, damagedIds: Set<string>): Promise<void> {
    const { id } = this.mailbox;
    const format = await recognise(content, this.mailbox);
    if (format.kind !== 'mailbox') throw new Error('its file was changed outside Intray');
    const has = (key: string): boolean => {
      const message = this.library.items.inMailbox(id, key);
      return message !== undefined && !damagedIds.has(message.id);
    };
    for await (const entry of (await format.loadReader())(content, { has })) {
      if (this.#fault || this.options.signal?.aborted) return;
      this.options.onProgress?.({ source, ...entry.progress });
      if ('problem' in entry) this.#note(entry.problem);
      else await this.#pipeline.put(this.#job(entry));
    }
  }

  #job({ key, folder, bytes }: Extract<MailboxEntry, { bytes: unknown }>): IngestJob {
    const { id } = this.mailbox;
    const currentFolder = (): string => folderWithin(this.library.items.get(id), folder);
    return {
      destination: {
        currentFolder,
        parentId: id,
        mailbox: { key, folder: folder.join('/') || null },
        findEarlier: () => [this.library.items.inMailbox(id, key) ?? []].flat(),
      },
      folder: currentFolder(),
      depth: this.#depth,
      receive: receiver(bytes, this.options.signal),
      report: async (outcome) => {
        await outcome.catch((error) => {
          this.#fault ??= error;
        });
      },
    };
  }

  #note(problem: string): void {
    this.#problemCount += 1;
    if (this.#problems.length < MAX_LISTED_PROBLEMS) this.#problems.push(problem);
  }

  #finish(): void {
    const unlisted = this.#problemCount - this.#problems.length;
    const warnings =
      unlisted > 0 ? [...this.#problems, `${unlisted} more messages could not be read.`] : this.#problems;
    const status = warnings.length > 0 ? 'partial' : 'ok';
    this.library.write(({ writer }) =>
      writer.finishContainer(this.mailbox.id, { status, warnings }, finishingAction(this.options)),
    );
  }
}

/** A function of its own, so that the job's other closures, which live until its commit, do not keep the bytes. */
function receiver(bytes: Buffer | Chunks, signal: AbortSignal | undefined): IngestJob['receive'] {
  return async ({ spillFolder }) => ({
    name: '',
    mediaType: 'message/rfc822',
    spooled: await new Spooler(spillFolder).spool(bytes, { signal }),
  });
}
