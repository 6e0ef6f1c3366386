import type { Item } from '../../../../contract/item.ts';
import { isArchive } from '../../../../contract/packed.ts';
import { type Unpacked, unpackedWithin } from '../../../catalogue/members.ts';
import { ARCHIVE_LIMITS } from '../../../formats/packed/limits.ts';
import type { Library } from '../../../storage/library.ts';

type Measure = keyof Unpacked;

/** What may still come out of the archives in one item's tree. */
export type Account = Unpacked & { limits: Unpacked };

const WORDING: Record<Measure, (limit: number) => string> = {
  bytes: (limit) => `${Math.round(limit / 2 ** 20).toLocaleString('en')} MiB unpacked`,
  entries: (limit) => `${limit.toLocaleString('en')} entries`,
  innerArchives: (limit) => `${limit.toLocaleString('en')} archives inside it`,
};

/**
 * What one archive may unpack to. It draws on its own account, and on those of the archives and the input around it,
 * so that nesting gains nothing.
 */
export class Allowance {
  readonly #accounts: Account[];

  /** `around` is innermost first. `accounts` spares counting again for each archive of one input. */
  constructor(library: Library, archive: Item, around: Item[], accounts: Map<string, Account>) {
    const holders = [archive, ...around].filter(
      (item, index) => isArchive(item) || (item.kind !== 'mailbox' && (around[index]?.kind ?? 'mailbox') === 'mailbox'),
    );
    this.#accounts = holders.map((holder) => {
      const account = accounts.get(holder.id) ?? accountOf(library, holder);
      accounts.set(holder.id, account);
      return account;
    });
  }

  left(measure: Measure): number {
    return this.#tightest(measure)[measure];
  }

  spend(measure: Measure, amount: number): void {
    // An archive is not inside itself.
    for (const account of this.#accounts.slice(Number(measure === 'innerArchives'))) account[measure] -= amount;
  }

  /** Completes "the limit of …". */
  describe(measure: Measure): string {
    return WORDING[measure](this.#tightest(measure).limits[measure]);
  }

  #tightest(measure: Measure): Account {
    return this.#accounts.reduce((first, second) => (second[measure] < first[measure] ? second : first));
  }
}

export function limitsFor(size: number): Unpacked {
  const kibibytes = Math.floor(size / 1024);
  return {
    bytes: Math.max(ARCHIVE_LIMITS.bytesFloor, size * ARCHIVE_LIMITS.bytesFactor),
    entries: Math.max(ARCHIVE_LIMITS.entriesFloor, kibibytes),
    innerArchives: Math.max(ARCHIVE_LIMITS.innerArchivesFloor, kibibytes),
  };
}

function accountOf({ catalogue }: Library, { id, size }: Item): Account {
  const limits = limitsFor(size);
  const spent = unpackedWithin(catalogue, id);
  return {
    limits,
    bytes: limits.bytes - spent.bytes,
    entries: limits.entries - spent.entries,
    innerArchives: limits.innerArchives - spent.innerArchives,
  };
}
