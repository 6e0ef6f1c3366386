import { createHash } from 'node:crypto';
import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { IntrayError } from '../../contract/failure.ts';
import type { Item } from '../../contract/item.ts';
import { CHUNK_BYTES } from '../bytes/content.ts';
import { withRetries } from '../retry.ts';
import { codeOf, readError } from '../system-errors.ts';
import { type Library, trashPathOf } from './library.ts';

/** `trashed` only says where to look first. */
export type StoredFile = Pick<Item, 'id' | 'path' | 'size' | 'sha256'> & { trashed?: number };

/** An item's file is not as it was stored. */
export class Flaw extends IntrayError {
  readonly problem: 'changed' | 'missing' | 'unreadable';

  constructor(problem: Flaw['problem'], message: string) {
    super(problem === 'missing' ? 'not-found' : problem === 'changed' ? 'damaged' : problem, message);
    this.problem = problem;
  }
}

/**
 * Reads items' files, one at a time, and proves each against its hash. The calls are synchronous because most files
 * are small, and for those a trip through the thread pool costs more than the work.
 */
export class StoredFiles {
  readonly #library: Library;
  readonly #buffer = Buffer.allocUnsafe(CHUNK_BYTES);

  constructor(library: Library) {
    this.#library = library;
  }

  /** The chunks are lent. Throws a `Flaw` in place of the last if the file is not right. */
  *read(file: StoredFile): Generator<Buffer> {
    const descriptor = this.#open(file);
    try {
      const hash = createHash('sha256');
      let left = file.size;
      do {
        const chunk = this.#buffer.subarray(0, Math.min(left, CHUNK_BYTES));
        fill(chunk, descriptor, file);
        hash.update(chunk);
        left -= chunk.length;
        if (left === 0 && hash.digest('hex') !== file.sha256) throw changed(file);
        yield chunk;
      } while (left > 0);
    } finally {
      closeSync(descriptor);
    }
  }

  #open(file: StoredFile): number {
    const library = this.#library;
    try {
      return openAt(library.absolute(file.trashed ? currentPathOf(library, file) : file.path), file);
    } catch {
      // It may be on its way to or from the trash.
      return whileSettled(library, () => openAt(library.absolute(currentPathOf(library, file)), file));
    }
  }
}

/** Looks at a moment when no process is between moving files and committing. */
export function whileSettled<T>(library: Library, look: () => T): T {
  try {
    return library.write(look);
  } catch (error) {
    if (!codeOf(error).startsWith('SQLITE_READONLY')) throw error;
    return look();
  }
}

/** Where an item's file belongs now, relative to the library. */
export function currentPathOf(library: Library, { id }: StoredFile): string {
  const item = library.items.get(id);
  return library.items.trashedWith(id) ? trashPathOf(item) : item.path;
}

function openAt(path: string, file: StoredFile): number {
  let descriptor: number;
  try {
    // Without the flag, a pipe in the file's place would block for ever.
    descriptor = withRetries(() => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), /^EBUSY$/);
  } catch (error) {
    throw flawOf(error, file);
  }
  const stats = fstatSync(descriptor);
  if (stats.isFile() && stats.size === file.size) return descriptor;
  closeSync(descriptor);
  throw changed(file);
}

function fill(chunk: Buffer, descriptor: number, file: StoredFile): void {
  try {
    for (let filled = 0; filled < chunk.length; ) {
      const count = readSync(descriptor, chunk, filled, chunk.length - filled, null);
      if (count === 0) throw changed(file);
      filled += count;
    }
  } catch (error) {
    throw error instanceof Flaw ? error : flawOf(error, file);
  }
}

function changed({ path }: StoredFile): Flaw {
  return new Flaw(
    'changed',
    `${path} has changed since it was stored. Move it out of the library and import a backup.`,
  );
}

function flawOf(error: unknown, { path }: StoredFile): Flaw {
  const { code, message } = readError(error, path);
  if (code !== 'not-found') return new Flaw('unreadable', message);
  return new Flaw(
    'missing',
    `${path} was moved or deleted outside Intray. Put it back, import a backup, or remove the item.`,
  );
}
