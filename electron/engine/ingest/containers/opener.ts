import type { Item } from '../../../contract/item.ts';
import type { Secret } from '../../crypto/secret.ts';
import type { Format } from '../../formats/format.ts';
import type { Library } from '../../storage/library.ts';
import type { Committed } from '../commit/committer.ts';
import type { ReceiveOptions } from '../sources/receive.ts';
import type { StagePool } from '../unpack/stage-pool.ts';

export interface OpenOptions extends ReceiveOptions {
  /** Tried on whatever is stored locked, after `secret`. What none opens stays locked. */
  rememberedSecrets?: Secret[];
  /** Archives are stored, but stay closed. */
  noUnpack?: boolean;
  /** The containers came long ago, so what comes out of them is no news to rules and webhooks. */
  isCatchingUp?: boolean;
}

/** A stored item that holds others, with all that it takes to store those. */
export interface Container {
  library: Library;
  pool: StagePool;
  item: Item;
  format: Format;
  /** Names the work in progress reports and errors. */
  source: string;
  /** Its children that have lost a file, which opening it puts back. */
  damagedIds: Set<string>;
  options: OpenOptions;
}

/** Opens one kind of container. What comes out is stored as its children, and the container stays as it is. */
export interface Opener {
  /** Its containers may be given to `unpackTogether` instead. */
  isArchive?: true;
  /** Stores what is not stored yet, trying the secrets in the options. Resolves to false if it stays closed. */
  open(container: Container): Promise<boolean>;
  /** A person gave this secret for this item, so one that does not fit is an error that says why. */
  unlock?(container: Container, secret: Secret): Promise<Committed>;
}

/** The change to note when all that a container holds is stored. */
export function finishingAction({ isCatchingUp }: OpenOptions): 'filled' | 'indexed' {
  return isCatchingUp ? 'indexed' : 'filled';
}

/** In the order in which to try them. */
export function secretsIn({ secret, rememberedSecrets = [] }: OpenOptions): Secret[] {
  return secret ? [secret, ...rememberedSecrets] : rememberedSecrets;
}
