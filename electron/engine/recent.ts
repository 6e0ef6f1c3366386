/** A cache of fixed size that forgets what was used longest ago. */
export class Recent<Value> {
  readonly #values = new Map<number, Value>();

  constructor(private readonly capacity: number) {}

  async get(key: number, load: () => Promise<Value>): Promise<Value> {
    const value = this.#values.get(key) ?? (await load());
    this.#values.delete(key);
    this.#values.set(key, value);
    if (this.#values.size > this.capacity) this.#values.delete(this.#values.keys().next().value ?? key);
    return value;
  }
}
