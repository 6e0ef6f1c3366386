import type { Filing } from '../../contract/filing.ts';
import type { Item } from '../../contract/item.ts';
import type { AddResult } from '../../contract/operations.ts';
import { isArchive } from '../../contract/packed.ts';
import { hasMembers } from '../catalogue/members.ts';
import type { Secret } from '../crypto/secret.ts';
import type { Library } from '../storage/library.ts';
import { toFailure } from '../system-errors.ts';
import type { Committed } from './commit/committer.ts';
import { Containers } from './containers/containers.ts';
import type { OpenOptions } from './containers/opener.ts';
import { SmallArchives } from './containers/small-archives.ts';
import { UNFINISHED } from './containers/waiting.ts';
import { fileDuplicate, folderFor } from './filing.ts';
import { Pipeline } from './pipeline.ts';
import { fetchEarly } from './sources/fetch-early.ts';
import type { Input } from './sources/input.ts';
import { isReadAsItIs, receive } from './sources/receive.ts';
import { StagePool } from './unpack/stage-pool.ts';

/** The folder and the tags are those that `checkedFiling` gave. */
export interface AddOptions extends OpenOptions, Filing {
  /** Before anything looks into the input. */
  onStart?: (source: string) => void;
  /** Once for each input that started, in their order, and for a stored one only when it is durable. */
  onResult: (result: AddResult) => void;
}

/** Stores inputs in a library. Several calls may run at once. */
export class Ingest {
  readonly #pool = new StagePool();

  constructor(private readonly library: Library) {}

  /** One input's failure never stops the rest. Cancelling fails those under way and starts no more. */
  async add(inputs: Iterable<Input> | AsyncIterable<Input>, options: AddOptions): Promise<void> {
    const { tags = [] } = options;
    const pipeline = new Pipeline(this.library, this.#pool, options);
    const smallArchives = new SmallArchives();
    const { items } = this.library;
    const findEarlier = items.inputsLike.bind(items);
    try {
      for await (const input of isReadAsItIs(options) ? fetchEarly(inputs) : inputs) {
        if (options.signal?.aborted) break;
        options.onStart?.(input.source);
        const folder = folderFor(input, options);
        const fields = { tags, sourcePath: input.sourcePath ?? null, modifiedAt: input.modifiedAt?.toJSON() ?? null };
        const filed = (committed: Committed): Committed => {
          if (!committed.items) fileDuplicate(this.library, committed.id, folder, tags);
          return committed;
        };
        const containers = new Containers(this.library, this.#pool, input.source, options, smallArchives);
        await pipeline.put({
          destination: { parentId: null, findEarlier, fields },
          folder,
          depth: 0,
          receive: (scratch) => receive(input, scratch, options),
          onCommit: (committed) => containers.expect(committed.items ?? []),
          report: async (outcome) =>
            options.onResult(await resultOf(outcome.then(filed), containers, `store ${input.name}`)),
        });
      }
    } finally {
      await pipeline.finish();
      await this.#pool.shrink();
    }
  }

  /** Opens a locked item. The result's id is that of its plain copy, or an archive's own. */
  unlock(id: string, secret: Secret, options: OpenOptions = {}): Promise<AddResult> {
    const containers = new Containers(this.library, this.#pool, id, { ...options, secret });
    const outcome = (async () => containers.unlock(this.library.items.get(id), secret, options))();
    return resultOf(outcome, containers, `unlock ${this.library.items.find(id)?.name}`);
  }

  /** Opens what waits to be opened in a stored item, and first takes up the archives there that were left closed. */
  unpack(id: string, options: OpenOptions = {}): Promise<AddResult> {
    const { items, catalogue } = this.library;
    const isClosed = (item: Item): boolean =>
      item.status === 'ok' && isArchive(item) && !hasMembers(catalogue, item.id);
    const outcome = (async (): Promise<Committed> => {
      const closed = items.treeOf(items.get(id).id).filter(isClosed);
      if (closed.length > 0) {
        this.library.write(({ writer }) => {
          for (const archive of closed) writer.markUnfinished(archive.id, UNFINISHED);
        });
      }
      return { outcome: 'duplicate', id };
    })();
    const name = items.find(id)?.name ?? id;
    return resultOf(outcome, new Containers(this.library, this.#pool, name, options), `unpack ${name}`);
  }

  close(): Promise<void> {
    return this.#pool.close();
  }
}

async function resultOf(work: Promise<Committed>, containers: Containers, verb: string): Promise<AddResult> {
  const { source } = containers;
  try {
    const { outcome, id, items } = await work;
    // A duplicate may have been interrupted, or have lost a file.
    const mayHoldMore = items?.some(({ status }) => status !== 'ok') ?? true;
    const continued = mayHoldMore && (await containers.openAllIn(id));
    return { source, outcome: continued ? 'stored' : outcome, id };
  } catch (error) {
    return { source, outcome: 'failed', error: toFailure(error, verb) };
  }
}
