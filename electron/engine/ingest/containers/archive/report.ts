import type { Item } from '../../../../contract/item.ts';
import { limitPassed } from '../../unpack/budget.ts';

const MOST_LISTED = 10;
const LONGEST_PATH = 120;
const LOCKED = 'It is protected by a password. Unlock it to get its files.';

/** What was left in an archive, and why. */
export class Report {
  isLocked = false;
  /** The warning of the limit that it passed, which the items around it get too. */
  limitWarning: string | undefined;
  readonly #damaged: string[] = [];
  readonly #special = new Set<string>();
  #ending: string | undefined;

  leaveOutDamaged(path: string, cause: string): void {
    this.#damaged.push(`${shown(path)} could not be unpacked: ${cause}.`);
  }

  leaveOutSpecial(path: string): void {
    this.#special.add(path);
  }

  passLimit(limit: string): void {
    this.refuse(limitPassed(limit).message);
  }

  refuse(warning: string): void {
    this.limitWarning ??= warning;
  }

  stop(cause: string): void {
    this.#ending = `The archive could not be read to its end: ${cause}. The original is kept whole.`;
  }

  get verdict(): Pick<Item, 'status' | 'warnings'> {
    const unlisted = this.#damaged.length - MOST_LISTED;
    const faults = [
      ...this.#damaged.slice(0, MOST_LISTED),
      ...(unlisted > 0 ? [`${unlisted.toLocaleString('en')} more could not be unpacked.`] : []),
      ...[this.#ending, this.limitWarning].filter((warning) => warning !== undefined),
    ];
    const warnings = [...(this.isLocked ? [LOCKED] : []), ...faults, ...this.#specialWarning()];
    return { status: this.isLocked ? 'locked' : faults.length > 0 ? 'partial' : 'ok', warnings };
  }

  #specialWarning(): string[] {
    const [first] = this.#special;
    const others = this.#special.size - 1;
    if (first === undefined) return [];
    if (others === 0)
      return [`${shown(first)} is a link or a device rather than a file, so it was left in the archive.`];
    return [
      `${shown(first)} and ${others} more are links or devices rather than files, so they were left in the archive.`,
    ];
  }
}

function shown(path: string): string {
  const printable = path.replace(/[\p{Cc}\p{Bidi_Control}]/gu, ' ');
  return printable.length > LONGEST_PATH ? `…${[...printable].slice(-LONGEST_PATH).join('')}` : printable;
}
