import { statSync } from 'node:fs';
import { posix } from 'node:path';
import type { Item } from '../../../contract/item.ts';
import { sha256Of } from '../../bytes/file-content.ts';
import type { Salvage } from '../../catalogue/salvage.ts';
import type { CatalogueWriter, Entry } from '../../catalogue/writer.ts';
import { nameOf } from '../../filing/arrange.ts';
import { recognise } from '../../formats/recognise.ts';
import { Spooler, withContent } from '../../ingest/sources/spooled-bytes.ts';
import { describeItem } from '../../ingest/unpack/describe.ts';
import { type Unpacked, unpackInput } from '../../ingest/unpack/unpack.ts';
import { log } from '../../log.ts';
import type { Library } from '../../storage/library.ts';
import { discardScratch, newScratch } from '../../storage/library.ts';
import { isDiskFault } from '../../system-errors.ts';
import type { Orphan, OrphanPool } from './orphans.ts';

/** Catalogues files where they lie. It finds a message's parts by unpacking it again and matching their hashes. */
export class Adopter {
  constructor(
    private readonly library: Library,
    private readonly salvage: Salvage,
  ) {}

  /** Commits the whole pool at once, so that an interrupted rebuild never splits a message. Returns the item count. */
  async adopt(pool: OrphanPool): Promise<number> {
    const entries: Entry[] = [];
    for (const orphan of pool.outermostFirst()) {
      if (pool.claim(orphan)) await this.#collect(await this.#unpack(orphan), orphan, null, pool, entries);
    }
    return this.library.write(({ writer }) => entries.filter((entry) => this.#insert(writer, entry)).length);
  }

  /** A file in the trash comes back as a removal of its own. Returns the item count. */
  async adoptTrashed(id: string, orphan: Orphan): Promise<number> {
    const known = this.salvage.byId(id);
    const isPlaceFree = known && !this.library.catalogue.paths.has(known.path);
    const path = isPlaceFree ? known.path : `Recovered/${posix.basename(orphan.path)}`;
    const entry = this.#entry(await this.#unpack(orphan), orphan, null, known);
    Object.assign(entry.item, { id, path, parentId: null });
    return Number(this.library.write(({ writer }) => this.#insert(writer, { ...entry, trashedWith: id })));
  }

  async #collect(node: Unpacked, file: Orphan, parent: string | null, pool: OrphanPool, all: Entry[]): Promise<Entry> {
    const entry = this.#entry(node, file, parent, this.salvage.byPath(file.path));
    all.push(entry);
    for (const child of node.children) {
      const part = pool.take(child.spooled.sha256, posix.dirname(file.path), nameOf(child));
      if (part) await this.#collect(child, part, entry.item.id, pool, all);
    }
    if (entry.facts.unfinished) await this.#collectMailbox(entry, file, pool, all);
    return entry;
  }

  /** The mailbox counts as finished only if each of its messages is found, so adding it again fills any gap. */
  async #collectMailbox(mailbox: Entry, orphan: Orphan, pool: OrphanPool, entries: Entry[]): Promise<void> {
    let isWhole = true;
    try {
      await withContent({ ...orphan, path: this.library.absolute(orphan.path) }, async (content) => {
        const format = await recognise(content, mailbox.item);
        if (format.kind !== 'mailbox') return;
        for await (const found of (await format.loadReader())(content, new Set())) {
          const file = 'bytes' in found && pool.take(await sha256Of(found.bytes), posix.dirname(orphan.path));
          isWhole &&= Boolean(file);
          if (!file) continue;
          const message = await this.#collect(await this.#unpack(file), file, mailbox.item.id, pool, entries);
          message.item.folder = found.folder.join('/') || null;
          message.facts.mailboxKey = found.key;
        }
      });
    } catch (error) {
      if (isDiskFault(error)) throw error;
      log('reading a mailbox failed', error);
      isWhole = false;
    }
    if (!isWhole) return;
    mailbox.facts.unfinished = false;
    Object.assign(mailbox.item, { status: 'ok', warnings: [] });
  }

  async #unpack(orphan: Orphan): Promise<Unpacked> {
    const scratch = newScratch(this.library);
    const spooled = { ...orphan, path: this.library.absolute(orphan.path) };
    const found = { part: { name: posix.basename(orphan.path) }, spooled };
    return unpackInput(found, new Spooler(scratch.spillFolder), { depth: 0 }).finally(() => discardScratch(scratch));
  }

  /** The files cannot tell an id, a given name, or what decrypting showed; a salvaged row can. */
  #entry(node: Unpacked, orphan: Orphan, parentId: string | null, salvaged: Item | undefined): Entry {
    const described = describeItem(node, parentId, orphan.path);
    const changedAt = statSync(this.library.absolute(orphan.path)).mtime.toISOString();
    const item = { ...described.item, addedAt: changedAt, modifiedAt: parentId === null ? changedAt : null };
    if (salvaged?.sha256 !== item.sha256 || this.library.items.find(salvaged.id)) return { ...described, item };
    const { id, name, addedAt, status, warnings, tags, note, renamedTo, sourcePath, modifiedAt } = salvaged;
    const known = { id, name, addedAt, tags, note, renamedTo, sourcePath, modifiedAt };
    const verdict = item.kind === 'mailbox' ? {} : { status, warnings };
    return { ...described, item: { ...item, ...known, ...verdict, parentId: parentId ?? salvaged.parentId } };
  }

  #insert(writer: CatalogueWriter, { item, ...entry }: Entry): boolean {
    const { items, paths } = this.library.catalogue;
    // Another process may have stored it meanwhile.
    if (paths.has(item.path)) return false;
    const parent = item.parentId ? items.find(item.parentId) : undefined;
    const parentId = parent && !items.trashedWith(parent.id) ? parent.id : null;
    writer.add({ ...entry, item: { ...item, parentId } }, 'found');
    return true;
  }
}
