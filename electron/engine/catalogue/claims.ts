// What the queues have in common that several processes work through at once.

import { hostname } from 'node:os';
import { codeOf } from '../../contract/failure.ts';
import type { Connection } from './sqlite/connection.ts';

const POSTPONE_MS = 60_000;

/** For `claimed_by`. */
export function newClaimant(): string {
  return JSON.stringify([hostname(), process.pid, crypto.randomUUID()]);
}

export function mayBeAlive(claimant: string): boolean {
  const [host, processId]: [string, number] = JSON.parse(claimant);
  try {
    return host !== hostname() || process.kill(processId, 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}

export interface Postponed {
  add(number: number): void;
  numbers(): number[];
}

/** Files that could not be opened. Their reader leaves them alone, and so does the catalogue's next for a while. */
export class Postponements {
  readonly #until = new WeakMap<Connection, Map<number, number>>();

  forNewReader(catalogue: Connection): Postponed {
    const until = new Map([...(this.#until.get(catalogue) ?? [])].filter(([, time]) => time > Date.now()));
    this.#until.set(catalogue, until);
    return { add: (number) => until.set(number, Date.now() + POSTPONE_MS), numbers: () => [...until.keys()] };
  }
}
