import { IntrayError } from '../../../contract/failure.ts';
import type { Item } from '../../../contract/item.ts';
import { advice } from '../../advice.ts';
import { withFileContent } from '../../bytes/file-content.ts';
import type { Secret } from '../../crypto/secret.ts';
import { recognise } from '../../formats/recognise.ts';
import { LIMITS } from '../../limits.ts';
import type { Library } from '../../storage/library.ts';
import { damagedAmong } from '../../storage/repair.ts';
import type { Committed } from '../commit/committer.ts';
import type { StagePool } from '../unpack/stage-pool.ts';
import { openerFor } from './kinds.ts';
import { type Container, type Opener, type OpenOptions, secretsIn } from './opener.ts';

/** Opens items that hold others, once they are safely stored. Each kind in `kinds.ts` has an opener of its own. */
export class Containers {
  constructor(
    private readonly library: Library,
    private readonly pool: StagePool,
  ) {}

  /**
   * Opens each container in an item's tree that is locked, unfinished or has lost a child's file, and then whatever
   * comes out of those. Resolves to whether that continued an interrupted run or put back what was lost.
   */
  async openAllIn(id: string, source: string, given: OpenOptions): Promise<boolean> {
    const { items } = this.library;
    // A hash that was given is the input's alone.
    const options = { ...given, sha256: undefined };
    const tried = new Set<string>();
    const next = (): Item[] => items.containersIn(id).filter((item) => !tried.has(item.id));
    let continued = false;
    for (let round = next(); round.length > 0; round = next()) {
      for (const item of round) {
        tried.add(item.id);
        continued = (await this.#openIfDue(item, source, options)) || continued;
      }
    }
    return continued;
  }

  /** Opens one item with a secret that was given for it. */
  async unlock(item: Item, secret: Secret, options: OpenOptions): Promise<Committed> {
    const { container, opener } = await this.#recognise(item, item.name, new Set(), options);
    if (opener?.unlock) return opener.unlock(container, secret);
    const next = advice({
      window: '“Needs attention” lists those that are.',
      commandLine: '"intray list --all" marks those that are.',
    });
    throw new IntrayError('refused', `${item.name} is not a locked file. ${next}`);
  }

  async #openIfDue(item: Item, source: string, options: OpenOptions): Promise<boolean> {
    const { items } = this.library;
    const { unfinished } = items.factsOf(item.id);
    const isLocked = secretsIn(options).length > 0 && (item.status === 'locked' || this.#isUnproven(item));
    const damagedIds = await this.#damagedChildren(item, options);
    if (!unfinished && !isLocked && damagedIds.size === 0) return false;
    if (!unfinished && items.depthBelow(item) > LIMITS.nesting) return false;
    const { container, opener } = await this.#recognise(item, source, damagedIds, options);
    const isOpened = (await opener?.open(container)) ?? false;
    return isOpened && (unfinished || damagedIds.size > 0);
  }

  /** A wrong key may have opened it, so the right one still gets its turn. */
  #isUnproven({ id }: Item): boolean {
    const children = this.library.items.childrenOf(id);
    return children.length > 0 && children.every(({ status }) => status === 'unverified');
  }

  async #recognise(
    item: Item,
    source: string,
    damagedIds: Set<string>,
    options: OpenOptions,
  ): Promise<{ container: Container; opener: Opener | undefined }> {
    const { library, pool } = this;
    // It may have been moved since it was listed.
    const current = library.items.get(item.id);
    return withFileContent(library.fileOf(current), async (content) => {
      const format = await recognise(content, current);
      const opener = await openerFor({ library, item: current, content, format });
      return { container: { library, pool, item: current, format, source, damagedIds, options }, opener };
    });
  }

  async #damagedChildren({ id }: Item, { signal }: OpenOptions): Promise<Set<string>> {
    const { items } = this.library;
    const damaged = new Set<string>();
    for (const child of items.childrenOf(id)) {
      if ((await damagedAmong(this.library, items.partsOf(child.id), signal)).length > 0) damaged.add(child.id);
    }
    return damaged;
  }
}
