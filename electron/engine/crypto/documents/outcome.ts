/** A plain copy of a protected file. */
export interface Opened {
  outcome: 'opened';
  bytes: Uint8Array;
  /** What the copy lacks. */
  warnings?: string[];
}

/** It crosses threads. A `cause` is a clause that can follow "cannot be opened:". */
export type Outcome =
  Opened | { outcome: 'wrong-key' } | { outcome: 'needs-no-key' } | { outcome: 'damaged' | 'refused'; cause: string };

export const DAMAGED: Outcome = { outcome: 'damaged', cause: 'it is damaged or cut short' };
export const UNKNOWN_CIPHER: Outcome = {
  outcome: 'refused',
  cause: 'it is encrypted in a way that Intray does not know',
};
