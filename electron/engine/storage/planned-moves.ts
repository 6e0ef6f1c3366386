import { foldersAbove } from '../layout.ts';
import type { Move } from './journal-file.ts';

/**
 * The moves of a write that are not made yet. The journal needs each source to be on disk beforehand, so a move of
 * something that an earlier one brought is folded into that one, or goes before it.
 */
export class PlannedMoves {
  readonly #moves: Move[] = [];
  readonly #byTarget = new Map<string, Move>();

  get size(): number {
    return this.#moves.length;
  }

  /** In the order in which to make them. None is planned afterwards. */
  takeAll(): Move[] {
    this.#byTarget.clear();
    return this.#moves.splice(0).filter(({ from, to }) => from !== to);
  }

  add(from: string, to: string): void {
    const earlier = this.#bringing(from);
    if (!earlier) {
      this.#insert(this.#moves.length, { from, to });
    } else if (earlier.to === from) {
      this.#byTarget.delete(from);
      earlier.to = to;
      this.#byTarget.set(to, earlier);
      // It may now go into a folder that a later move brings.
      if (this.#bringing(to.slice(0, to.lastIndexOf('/')))) this.#moves.push(...this.#take(earlier));
    } else {
      const staysInside = to.startsWith(`${earlier.to}/`);
      const move = { from: rebased(from, earlier), to: staysInside ? rebased(to, earlier) : to };
      const inner = this.#bringing(move.from);
      // It lies in a subfolder that is itself renamed before the folder is moved.
      if (inner && inner !== earlier && inner.to !== move.from) {
        this.add(move.from, move.to);
        return;
      }
      const [same] = this.#take(this.#byTarget.get(move.from));
      if (same) this.#byTarget.delete(same.to);
      this.#insert(this.#moves.indexOf(earlier), { from: same?.from ?? move.from, to: move.to });
    }
  }

  /** Where whatever will be at a path lies until the moves are made. */
  sourceOf(path: string): string {
    const move = this.#bringing(path);
    if (!move) return path;
    const source = rebased(path, move);
    return source === move.from || this.#bringing(source) === move ? source : this.sourceOf(source);
  }

  #bringing(path: string): Move | undefined {
    if (this.#byTarget.size === 0) return undefined;
    for (const candidate of [path, ...foldersAbove(path)]) {
      const move = this.#byTarget.get(candidate);
      if (move) return move;
    }
    return undefined;
  }

  #insert(index: number, move: Move): void {
    this.#moves.splice(index, 0, move);
    this.#byTarget.set(move.to, move);
  }

  #take(move: Move | undefined): Move[] {
    return move ? this.#moves.splice(this.#moves.indexOf(move), 1) : [];
  }
}

function rebased(path: string, { from, to }: Move): string {
  return from + path.slice(to.length);
}
