import type { Item, Message } from '../../../contract/item.ts';
import { bufferContent, CHUNK_BYTES, type Chunks, type Content } from '../../bytes/content.ts';
import { withFileContent } from '../../bytes/file-content.ts';
import { readMessage } from '../../ingest/unpack/read-message.ts';
import type { JobProgress } from '../../job-progress.ts';
import { log } from '../../log.ts';
import type { Library } from '../../storage/library.ts';
import { currentPathOf, StoredFiles } from '../../storage/stored-files.ts';
import type { ManifestRecord } from '../manifest/manifest.ts';
import type { MailFacts } from './index-csv.ts';

/** Reads the items of an export one after another: first an item's bytes, then what the index says of it. */
export class ItemReader {
  items = 0;
  bytes = 0;
  readonly #files: StoredFiles;
  #lastChunk: Buffer = Buffer.alloc(0);
  #lastMessage: Pick<Item, 'id' | 'parentId' | 'subject' | 'from' | 'date'> | undefined;

  constructor(
    private readonly library: Library,
    private readonly progress: JobProgress,
  ) {
    this.#files = new StoredFiles(library);
  }

  async *chunksOf(record: ManifestRecord): Chunks {
    for (const chunk of this.#files.read(record)) {
      this.#lastChunk = chunk;
      yield chunk;
      await this.progress.advance(chunk.length);
    }
    this.items += 1;
    this.bytes += record.size;
  }

  /** A message's own facts, or some of those of the message that an item came out of. */
  async mailFactsOf(record: ManifestRecord): Promise<MailFacts> {
    if (record.kind !== 'message') {
      const { subject, from, date } = this.#messageAround(record.parentId ?? record.origin?.parentId) ?? {};
      return { subject, from, date };
    }
    this.#lastMessage = record;
    const { to, cc, messageId } = (await this.#envelopeOf(record)) ?? {};
    return { subject: record.subject, from: record.from, date: record.date, to, cc, messageId };
  }

  #messageAround(id: string | null | undefined): Pick<Item, 'subject' | 'from' | 'date'> | undefined {
    if (!id) return undefined;
    const item = id === this.#lastMessage?.id ? this.#lastMessage : this.library.items.find(id);
    if (item?.subject && item.from && item.date) return item;
    // A winmail.dat leaves these to the mail around it.
    const outer = this.#messageAround(item?.parentId);
    return {
      subject: item?.subject || outer?.subject,
      from: item?.from ?? outer?.from,
      date: item?.date ?? outer?.date,
    };
  }

  /** From the file, as the catalogue has no message's id. Most files are one chunk, which has just been read. */
  async #envelopeOf(record: ManifestRecord): Promise<Message | undefined> {
    // It may be the one that stopped the thread that unpacked it, and here there is no thread to spare.
    if (record.status !== 'ok' && !(record.subject || record.from || record.date)) return undefined;
    const read = (content: Content): Promise<Message | undefined> =>
      readMessage(content, record, { envelopeSuffices: true });
    try {
      if (record.size <= CHUNK_BYTES) return await read(bufferContent(this.#lastChunk));
      return await withFileContent(this.library.absolute(currentPathOf(this.library, record)), read);
    } catch (error) {
      log('reading an envelope failed', error); // The file is in the archive, and only some cells stay empty.
      return undefined;
    }
  }
}
