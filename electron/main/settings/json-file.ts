import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as v from 'valibot';

/** A small file that is replaced whole at each change. The schema supplies what is missing or damaged. */
export class JsonFile<T extends object> {
  readonly #path: string;
  #value: T;

  constructor(path: string, schema: v.GenericSchema<unknown, T>) {
    this.#path = path;
    try {
      this.#value = v.parse(schema, JSON.parse(readFileSync(path, 'utf8')));
    } catch {
      this.#value = v.parse(schema, {});
    }
  }

  get value(): T {
    return this.#value;
  }

  update(changes: Partial<T>): void {
    const value = { ...this.#value, ...changes };
    const draft = `${this.#path}.new`;
    mkdirSync(dirname(this.#path), { recursive: true });
    writeFileSync(draft, JSON.stringify(value, null, 2), { mode: 0o600, flush: true });
    renameSync(draft, this.#path);
    this.#value = value;
  }
}
