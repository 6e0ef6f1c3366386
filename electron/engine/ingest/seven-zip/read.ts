import type { Chunks } from '../../bytes/content.ts';
import { type Finding, type Member, type ReadLimits, WrongPassword } from '../../formats/packed/member.ts';
import { NameDecoder } from '../../formats/packed/names.ts';
import { type Listed, listEntries, withoutComments } from './list.ts';
import { type RunOptions, runSevenZip } from './run.ts';

/** Reads 7z and RAR archives, and the ZIPs that have a password or a rarer kind of compression. */
export async function* readWithSevenZip(file: string, options: ReadLimits & RunOptions): AsyncGenerator<Finding> {
  const { entries, isLocked, isZip, fault } = await listEntries(file, options.mostEntries, options);
  if (isLocked) return yield { type: 'locked' };
  yield { type: 'listing', entries: entries.length, bytes: entries.reduce((sum, { size }) => sum + size, 0) };

  const names = new NameDecoder();
  for (const { path } of entries) names.learn(Buffer.from(path, 'latin1'));
  const pathOf = ({ path }: Listed): string => names.decode(Buffer.from(path, 'latin1'));
  const memberOf = (entry: Listed, chunks: () => Chunks): Member => {
    const { size, modifiedAt } = entry;
    return { type: 'member', path: pathOf(entry), size, modifiedAt, isSkippable: false, chunks };
  };

  const filled = entries.filter(({ type, size }) => type === 'file' && size > 0);
  const isProtected = filled.some(({ isEncrypted }) => isEncrypted);
  if (isProtected && !options.password && filled.every(({ isEncrypted }) => isEncrypted)) {
    return yield { type: 'locked' };
  }

  const extraction = new Extraction(file, entries, options);
  try {
    for (let entry = await extraction.next(); entry; entry = await extraction.next()) {
      if (entry.type !== 'file' || entry.size === 0) continue;
      yield memberOf(entry, () => extraction.chunks());
      await extraction.skipRest();
      // Only in a ZIP is it quick to try a password on every member, and usual for them to differ.
      if (extraction.isRefused && !extraction.isProven && options.password && !isZip) return yield { type: 'locked' };
    }
  } finally {
    await extraction.close();
  }
  if (extraction.isRefused && !extraction.isProven) return;

  // These come last, since they would also come out with a wrong password.
  for (const entry of entries) {
    if (entry.type === 'special') yield { type: 'special', path: pathOf(entry) };
    else if (entry.type === 'file' && entry.size === 0) yield memberOf(entry, async function* (): Chunks {});
  }
  if (fault) throw new Error(fault);
  if (filled.some((entry) => !extraction.reached.has(entry))) throw new Error('it is damaged');
}

/** 7-Zip writes all members one after another. Before each it prints its name, and after a bad one an error. */
class Extraction {
  readonly reached = new Set<Listed>();
  /** Whether the password has opened a member, and whether it has failed to. */
  isProven = false;
  isRefused = false;
  readonly #output: AsyncGenerator<string | Buffer>;
  readonly #byPath = new Map<string, Listed[]>();
  #current: Listed | undefined;
  #following: Listed | undefined;
  /** Of the current entry. */
  #bytes = 0;
  #error: string | undefined;
  #isOver = false;
  #failure: unknown;

  constructor(file: string, entries: Listed[], options: RunOptions) {
    this.#output = withoutComments(runSevenZip(file, ['x', '-so', '-bb1', '-y'], options));
    for (const entry of entries.toReversed()) {
      const line = entry.type === 'folder' ? `${entry.path}/` : entry.path;
      if (!this.#byPath.get(line)?.push(entry)) this.#byPath.set(line, [entry]);
    }
  }

  async next(): Promise<Listed | undefined> {
    await this.skipRest();
    [this.#current, this.#following] = [this.#following, undefined];
    [this.#bytes, this.#error, this.#isOver] = [0, undefined, false];
    if (this.#current) this.reached.add(this.#current);
    return this.#current;
  }

  async *chunks(): Chunks {
    for (let chunk = await this.#read(); chunk; chunk = await this.#read()) yield chunk;
    if (this.#isWrongPassword()) throw new WrongPassword();
    if (this.#error?.includes('Unsupported Method')) throw new Error('its kind of compression is unknown');
    if (this.#error || this.#bytes !== this.#current?.size) throw new Error('it is damaged');
  }

  async skipRest(): Promise<void> {
    while (await this.#read());
  }

  async close(): Promise<void> {
    await this.#output.return(undefined);
  }

  /** The current entry's next bytes. A failure of the program is thrown again at each call. */
  async #read(): Promise<Buffer | undefined> {
    if (this.#failure) throw this.#failure;
    try {
      while (!this.#isOver) {
        const { value, done } = await this.#output.next();
        if (done) this.#endEntry();
        else if (typeof value === 'string') this.#readLine(value);
        else return this.#counted(value);
      }
    } catch (error) {
      // What a wrong password makes of the bytes can also end the program.
      const mayBeWrong = this.#current?.isEncrypted && !this.isProven && (error as Error).message === 'it is damaged';
      this.#failure = mayBeWrong ? undefined : error;
      if (!mayBeWrong) throw error;
      this.#error = 'crashed';
      this.#endEntry();
    }
    return undefined;
  }

  #counted(chunk: Buffer): Buffer {
    this.#bytes += chunk.length;
    if (this.#bytes > (this.#current?.size ?? 0)) throw new Error('a file in it is larger than it says');
    return chunk;
  }

  #readLine(line: string): void {
    if (line.startsWith('ERROR: ')) this.#error = line.split(' : ')[0];
    this.#following = /^[-T] /.test(line) ? this.#byPath.get(line.slice(2))?.pop() : undefined;
    if (this.#following) this.#endEntry();
  }

  #endEntry(): void {
    this.#isOver = true;
    if (this.#current?.type !== 'file' || this.#current.size === 0) return;
    this.isRefused ||= this.#isWrongPassword();
    this.isProven ||= this.#current.isEncrypted && !this.#error && this.#bytes === this.#current.size;
  }

  /** Most formats cannot tell it from damage, unless the password has opened another member. */
  #isWrongPassword(): boolean {
    if (!this.#current?.isEncrypted || !this.#error || this.#error.includes('Unsupported Method')) return false;
    return this.#error === 'ERROR: Wrong password' || !this.isProven;
  }
}
