import { posix } from 'node:path';
import { foldersAbove } from '../../layout.ts';
import type { Survey } from './survey.ts';

/** Which folders were moved or renamed, judging by where their files went. */
export class FolderMoves {
  readonly #destinations = new Map<string, string>();

  constructor(moves: Iterable<[from: string, to: string]>, folders: Survey['folders']) {
    const votes = new Map<string, Map<string, number>>();
    const arrivals = new Set<string>();
    for (const [fromFile, toFile] of moves) {
      const targets = [...foldersAbove(toFile), ''];
      for (const [level, from] of foldersAbove(fromFile).entries()) {
        const to = targets[level];
        if (to === undefined || to === from) break;
        const counts = votes.get(from) ?? new Map<string, number>();
        votes.set(from, counts.set(to, (counts.get(to) ?? 0) + 1));
        arrivals.add(to);
      }
    }
    if (votes.size === 0) return;

    const inUse = new Set([...folders].flatMap(([path, isUsed]) => (isUsed ? [path, ...foldersAbove(path)] : [])));
    for (const [from, counts] of votes) {
      // A folder that is still there only lost some files, unless another has taken its name.
      if (folders.has(from) && (inUse.has(from) || !arrivals.has(from))) continue;
      const [to] = [...counts].reduce((best, next) => (next[1] > best[1] ? next : best));
      this.#destinations.set(from, to);
    }
  }

  /** Notes a move that was seen by other means. */
  add(from: string, to: string): void {
    if (!this.#destinations.has(from)) this.#destinations.set(from, to);
  }

  /** Less those that only went along with the folder above them. */
  outermost(): [from: string, to: string][] {
    return [...this.#destinations].filter(([from, to]) => this.placeOf(from) !== to);
  }

  /** Where a file would be that had gone along with its folder. */
  placeOf(path: string): string {
    const folder = foldersAbove(path).find((candidate) => this.#destinations.has(candidate));
    return folder ? posix.join(this.#destinations.get(folder) ?? '', path.slice(folder.length + 1)) : path;
  }
}
