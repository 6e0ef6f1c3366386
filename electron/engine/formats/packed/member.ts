import type { Chunks } from '../../bytes/content.ts';

/** A file in an archive. */
export interface Member {
  type: 'member';
  /** As the archive has it, so it may lead anywhere. */
  path: string;
  /** As the archive states it. */
  size: number | null;
  modifiedAt: Date | null;
  /** Whether the members after it can be reached without unpacking it. */
  isSkippable: boolean;
  /**
   * Valid until the next finding is asked for. It ends without an error only if the bytes have passed the archive's
   * own checks.
   */
  chunks(): Chunks;
}

/** What a reader finds in an archive, in order. A reader that can go no further throws. */
export type Finding =
  | Member
  /** Comes first, if the archive has a list. The count stops soon after `mostEntries`. */
  | { type: 'listing'; entries: number; bytes: number }
  /** A link, a device or the like. */
  | { type: 'special'; path: string }
  /** The rest needs a password that was not given. */
  | { type: 'locked' };

export interface ReadLimits {
  mostEntries: number;
  mostBytes: number;
}

/** A member's bytes did not come out right, and the password is the likely cause. */
export class WrongPassword extends Error {}

/** Passed by what a reader must unpack only to get past it. */
export class ReadLimitPassed extends Error {
  constructor(readonly limit: keyof ReadLimits) {
    super(limit);
  }
}

export const CUT_SHORT = 'it is cut short';

/** Null for the zeros and the nonsense that stand for no time. */
export function plausibleTime(time: Date | undefined): Date | null {
  const year = time?.getFullYear() ?? 0;
  return time && year >= 1980 && year < 2200 ? time : null;
}
