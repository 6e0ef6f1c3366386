const MOST_PIECES = 4096;

/** Gathers a text from small pieces. Added with `+=`, the cells of a large table take several times their text's memory. */
export class TextBuilder {
  length = 0;
  #joined = '';
  readonly #pieces: string[] = [];

  add(piece: string): void {
    this.length += piece.length;
    if (this.#pieces.push(piece) === MOST_PIECES) this.#joined += this.#pieces.splice(0).join('');
  }

  toString(): string {
    return this.#joined + this.#pieces.join('');
  }
}
