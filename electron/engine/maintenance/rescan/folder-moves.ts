import { posix } from 'node:path';
import type { FolderMove } from '../../../contract/rescan.ts';
import type { LargeMap } from '../../catalogue/sqlite/large-map.ts';
import { inGroups } from '../../groups.ts';
import { foldersAbove } from '../../layout.ts';
import type { Collections } from './collections/collections.ts';
import type { SeenFolders } from './seen-folders.ts';

const MOVES_A_COUNT = 1000;

/** How many files went from one folder, or from below it, to the same place in another. */
interface Votes {
  from: string;
  to: string;
  count: number;
}

type FileMove = { item: { path: string }; file: { path: string } };

/** Which folders were moved or renamed, judging by where their files went. */
export class FolderMoves {
  /** By `from`. */
  readonly #winners: LargeMap<Votes>;

  constructor(moves: Iterable<FileMove>, folders: SeenFolders, collections: Collections) {
    this.#winners = collections.map();
    const all = collections.map<Votes>();
    // Files that follow each other mostly share their folders, so they are first counted in memory.
    for (const group of inGroups(moves, MOVES_A_COUNT)) {
      for (const [key, votes] of votesOf(group)) {
        all.set(key, { ...votes, count: votes.count + (all.get(key)?.count ?? 0) }, votes.to);
      }
    }

    const sources = collections.set(all.values(), ({ from }) => from);
    const uses = folders.usesOf(sources);
    for (const votes of all.values()) {
      const { from, count } = votes;
      // A folder that is still there only lost some files, unless another has taken its name.
      const use = uses.get(from);
      if (use && (use !== 'nowhere' || all.values(from).next().done)) continue;
      if (count > (this.#winners.get(from)?.count ?? 0)) this.#winners.set(from, votes);
    }
    for (const map of [all, sources, uses]) map.clear();
  }

  /** Notes a move that was seen by other means. */
  add(from: string, to: string): void {
    if (!this.#winners.has(from)) this.#winners.set(from, { from, to, count: 0 });
  }

  /** Less those that only went along with the folder above them. */
  *outermost(): Generator<FolderMove> {
    for (const { from, to } of this.#winners.values()) if (this.placeOf(from) !== to) yield [from, to];
  }

  /** Where a file would be that had gone along with its folder. */
  placeOf(path: string): string {
    for (const folder of foldersAbove(path)) {
      const winner = this.#winners.get(folder);
      if (winner) return posix.join(winner.to, path.slice(folder.length + 1));
    }
    return path;
  }
}

function votesOf(moves: FileMove[]): Map<string, Votes> {
  const votes = new Map<string, Votes>();
  for (const { item, file } of moves) {
    const targets = [...foldersAbove(file.path), ''];
    for (const [level, from] of foldersAbove(item.path).entries()) {
      const to = targets[level];
      if (to === undefined || to === from) break;
      const key = `${from}\0${to}`;
      votes.set(key, { from, to, count: (votes.get(key)?.count ?? 0) + 1 });
    }
  }
  return votes;
}
