import { EventEmitter } from 'node:events';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as v from 'valibot';
import { codeOf } from '../../contract/failure.ts';
import { decodeSavedText } from '../../engine/bytes/unicode.ts';
import { log } from '../../engine/log.ts';

/** A small file that is replaced whole at each change. People edit it too, so nothing that they wrote is thrown away. */
export class JsonFile<Entries extends v.ObjectEntries> extends EventEmitter<{ change: [] }> {
  value: v.InferOutput<v.ObjectSchema<Entries, undefined>>;
  /** A notice on what could not be used. */
  problem: string | undefined;
  /** As saved, with the entries that this release does not know. */
  #saved: Record<string, unknown> = {};

  /** Each entry's schema must have a default. */
  constructor(
    private readonly path: string,
    entries: Entries,
  ) {
    super();
    const unusable = (cause: string): string =>
      `${path} ${cause}. Intray runs without it, and has kept the file. Correct it, and start Intray again.`;
    try {
      const text = decodeSavedText(readFileSync(path));
      this.#saved = v.parse(
        v.pipe(
          v.custom((saved) => !Array.isArray(saved)),
          v.looseObject({}),
        ),
        JSON.parse(text.trim() || '{}'),
      );
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') {
        log('reading settings failed', error);
        this.problem = unusable(codeOf(error) ? `cannot be read (${codeOf(error)})` : 'is not valid JSON');
      }
    }
    const wrong = Object.keys(entries).filter((key) => !v.is(entries[key] ?? v.any(), this.#saved[key]));
    if (wrong.length > 0) this.problem = unusable(`has a wrong value for ${wrong.join(' and ')}`);
    this.#saved = Object.fromEntries(Object.entries(this.#saved).filter(([key]) => !wrong.includes(key)));
    this.value = v.parse(v.object(entries), this.#saved);
  }

  /** A file with a problem is first renamed, and so kept. */
  update(changes: Partial<this['value']>): void {
    const draft = `${this.path}.new`;
    mkdirSync(dirname(this.path), { recursive: true });
    writeFileSync(draft, JSON.stringify({ ...this.#saved, ...changes }, null, 2), { mode: 0o600, flush: true });
    if (this.problem && existsSync(this.path)) renameSync(this.path, `${this.path}.kept-${Date.now()}`);
    this.problem = undefined;
    renameSync(draft, this.path);
    Object.assign(this.#saved, changes);
    this.value = { ...this.value, ...changes };
    this.emit('change');
  }
}
