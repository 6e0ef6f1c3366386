/** Work under way, oldest first, with a limit on how much of it there may be. */
export class Backlog {
  readonly #limit: { count: number; bytes: number };
  readonly #entries: { settled: Promise<unknown>; bytes: number }[] = [];
  #bytes = 0;

  constructor(limit: { count: number; bytes: number }) {
    this.#limit = limit;
  }

  add(settled: Promise<unknown>, bytes: number): void {
    this.#entries.push({ settled, bytes });
    this.#bytes += bytes;
  }

  async room(): Promise<void> {
    while (this.#entries.length > this.#limit.count || this.#bytes > this.#limit.bytes) {
      const oldest = this.#entries.shift();
      await oldest?.settled;
      this.#bytes -= oldest?.bytes ?? 0;
    }
  }
}
