import type { TextSink } from '../text-sink.ts';

/** Writes a sheet as lines of cells with tabs between them. */
export class CellWriter {
  readonly #sink: TextSink;
  #row: number | undefined;

  constructor(sink: TextSink) {
    this.#sink = sink;
  }

  write(row: number, value: string | number): void {
    if (value === '') return;
    // Excel shows 15 digits, so 0.1 + 0.2 is 0.3 to whoever searches for it.
    const text = typeof value === 'number' ? String(Number(value.toPrecision(15))) : value;
    this.#sink.write(row === this.#row ? `\t${text}` : `\n${text}`);
    this.#row = row;
  }

  endSheet(): void {
    if (this.#row !== undefined) this.#sink.write('\n');
    this.#row = undefined;
  }
}
