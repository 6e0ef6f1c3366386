import { IntrayError } from '../../../contract/failure.ts';
import type { Item } from '../../../contract/item.ts';
import { advice } from '../../advice.ts';
import { withFileContent } from '../../bytes/file-content.ts';
import { hasMembers } from '../../catalogue/members.ts';
import type { Secret } from '../../crypto/secret.ts';
import { recognise } from '../../formats/recognise.ts';
import { LIMITS } from '../../limits.ts';
import type { Library } from '../../storage/library.ts';
import { damagedAmong } from '../../storage/repair.ts';
import type { Committed } from '../commit/committer.ts';
import type { StagePool } from '../unpack/stage-pool.ts';
import { openerFor } from './kinds.ts';
import { type Container, type Opener, type OpenOptions, secretsIn } from './opener.ts';
import { SmallArchives } from './small-archives.ts';

/** Opens the items of one input that hold others, once they are safely stored. Each kind in `kinds.ts` has an opener. */
export class Containers {
  readonly #options: OpenOptions;

  /** Inputs that come with the same options may share `smallArchives`. */
  constructor(
    private readonly library: Library,
    private readonly pool: StagePool,
    readonly source: string,
    options: OpenOptions,
    private readonly smallArchives = new SmallArchives(),
  ) {
    // A hash that was given is the input's alone.
    this.#options = { ...options, sha256: undefined };
  }

  /** Lets the small archives among these be opened along with those of an earlier input. */
  expect(items: Item[]): void {
    for (const item of items) this.smallArchives.add(item, () => this.#ifNewArchive(item));
  }

  /**
   * Opens each container in an item's tree that is locked, unfinished or has lost a child's file, and then whatever
   * comes out of those. Resolves to whether that continued an interrupted run or put back what was lost.
   */
  async openAllIn(id: string): Promise<boolean> {
    const tried = new Set<string>();
    const next = (): Item[] => this.library.items.containersIn(id).filter((item) => !tried.has(item.id));
    let continued = false;
    for (let round = next(); round.length > 0; round = next()) {
      this.expect(round);
      for (const item of round) {
        tried.add(item.id);
        continued = (await this.smallArchives.settle(item.id)) || (await this.#openIfDue(item)) || continued;
      }
    }
    return continued;
  }

  /** Opens one item with a secret that was given for it. */
  async unlock(item: Item, secret: Secret, options: OpenOptions): Promise<Committed> {
    const { container, opener } = await this.#recognise(item);
    if (opener?.unlock) return opener.unlock({ ...container, source: item.name, options }, secret);
    const next = advice({
      window: '“Needs attention” lists those that are.',
      commandLine: '"intray list --all" marks those that are.',
    });
    throw new IntrayError('refused', `${item.name} is not a locked file. ${next}`);
  }

  async #openIfDue(item: Item): Promise<boolean> {
    const { items } = this.library;
    const { unfinished } = items.factsOf(item.id);
    const isLocked = secretsIn(this.#options).length > 0 && (item.status === 'locked' || this.#isUnproven(item));
    const damagedIds = await this.#damagedChildren(item);
    if (!unfinished && !isLocked && damagedIds.size === 0) return false;
    if (!unfinished && items.depthBelow(item) > LIMITS.nesting) return false;
    const { container, opener } = await this.#recognise(item, damagedIds);
    const isOpened = (await opener?.open(container)) ?? false;
    return isOpened && (unfinished || damagedIds.size > 0);
  }

  async #ifNewArchive(item: Item): Promise<Container | undefined> {
    const { items, catalogue } = this.library;
    if (this.#options.noUnpack || !items.factsOf(item.id).unfinished || hasMembers(catalogue, item.id))
      return undefined;
    const { container, opener } = await this.#recognise(item);
    return opener?.isArchive ? container : undefined;
  }

  /** A wrong key may have opened it, so the right one still gets its turn. */
  #isUnproven({ id }: Item): boolean {
    const children = this.library.items.childrenOf(id);
    return children.length > 0 && children.every(({ status }) => status === 'unverified');
  }

  async #recognise(
    item: Item,
    damagedIds = new Set<string>(),
  ): Promise<{ container: Container; opener: Opener | undefined }> {
    const { library, pool, source } = this;
    // It may have been moved since it was listed.
    const current = library.items.get(item.id);
    return withFileContent(library.fileOf(current), async (content) => {
      const format = await recognise(content, current);
      const opener = await openerFor({ library, item: current, content, format });
      return {
        container: { library, pool, item: current, format, source, damagedIds, options: this.#options },
        opener,
      };
    });
  }

  async #damagedChildren({ id }: Item): Promise<Set<string>> {
    const { library } = this;
    const damaged = new Set<string>();
    for (const child of library.items.childFilesOf(id)) {
      const parts = library.items.partsOf(child.id);
      if ((await damagedAmong(library, parts, this.#options.signal)).length > 0) damaged.add(child.id);
    }
    return damaged;
  }
}
