import { createCipheriv, createHash, randomBytes } from 'node:crypto';
import { Connection } from './connection.ts';
import { openSqlite } from './open.ts';

const KEY_BYTES = 16;
/** SQLite keeps a database without a name in its cache, and beyond that in a temporary file that nobody else can open. */
const SCHEMA = `
  PRAGMA temp_store = FILE; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN;
  CREATE TABLE entries (place INTEGER PRIMARY KEY, key BLOB NOT NULL UNIQUE, class BLOB, value BLOB NOT NULL);
  CREATE INDEX entries_by_class ON entries (class) WHERE class NOT NULL`;

type Row = [place: number, value: Buffer];

/**
 * A map of JSON values for work whose size only the disk should limit. It may hold people's words and lies outside the
 * library, so keys are hashed and values encrypted, with a secret that never leaves this process.
 */
export class ScratchMap<Value> {
  size = 0;
  readonly #secret = randomBytes(32);
  #connection: Connection | undefined;
  #lastPlace = 0;

  constructor(private readonly cacheKb = 12_000) {}

  /** Does nothing, and gives false, if the key is there. `group` is for `values`. */
  add(key: string, value: Value, group?: string): boolean {
    this.#connection ??= new Connection(openSqlite('', {}).exec(`PRAGMA cache_size = -${this.cacheKb}; ${SCHEMA}`));
    const place = ++this.#lastPlace;
    const sealed = this.#crypt(place, Buffer.from(JSON.stringify(value)));
    const insert = this.#connection.sql('INSERT OR IGNORE INTO entries VALUES (?, ?, ?, ?)');
    const { changes } = insert.run(place, this.#hash(key), group === undefined ? null : this.#hash(group), sealed);
    this.size += changes;
    return changes > 0;
  }

  /** For a value that is only wanted among the `values`. */
  push(value: Value): void {
    this.add(`\0${this.#lastPlace}`, value);
  }

  get(key: string): Value | undefined {
    const row = this.#connection?.sql<Row>('SELECT place, value FROM entries WHERE key = ?').raw().get(this.#hash(key));
    return row && this.#valueOf(row);
  }

  has(key: string): boolean {
    return this.#connection?.sql('SELECT 1 FROM entries WHERE key = ?').get(this.#hash(key)) !== undefined;
  }

  delete(key: string): void {
    this.size -= this.#connection?.sql('DELETE FROM entries WHERE key = ?').run(this.#hash(key)).changes ?? 0;
  }

  /** All of them or one group's, in the order of adding. The map may be used meanwhile. */
  *values(group?: string): Generator<Value> {
    const [condition, bound] = group === undefined ? ['', []] : ['AND class = ?', [this.#hash(group)]];
    const next = `SELECT place, value FROM entries WHERE place > ? ${condition} ORDER BY place LIMIT 1`;
    const after = (place: number): Row | undefined =>
      this.#connection
        ?.sql<Row>(next)
        .raw()
        .get(place, ...bound);
    for (let row = after(0); row; row = after(row[0])) yield this.#valueOf(row);
  }

  /** Gives back its memory and its file at once, which otherwise waits for the next collection. */
  clear(): void {
    this.#connection?.database.close();
    this.#connection = undefined;
    this.size = 0;
  }

  #hash(key: string): Buffer {
    return createHash('sha256').update(this.#secret).update(key, 'utf16le').digest().subarray(0, KEY_BYTES);
  }

  #valueOf([place, sealed]: Row): Value {
    return JSON.parse(this.#crypt(place, sealed).toString());
  }

  /** In counter mode, encrypting and decrypting are the same. No place is used twice. */
  #crypt(place: number, bytes: Buffer): Buffer {
    const counter = Buffer.alloc(16);
    counter.writeUIntBE(place, 0, 6);
    return createCipheriv('aes-256-ctr', this.#secret, counter).update(bytes);
  }
}
