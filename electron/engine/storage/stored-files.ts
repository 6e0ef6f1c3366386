import { createHash } from 'node:crypto';
import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { codeOf, IntrayError } from '../../contract/failure.ts';
import { advice } from '../advice.ts';
import { CHUNK_BYTES } from '../bytes/content.ts';
import type { StoredFile } from '../catalogue/items.ts';
import { withRetries } from '../retry.ts';
import { readError } from '../system-errors.ts';
import { type Library, trashPathOf } from './library.ts';

/** An item's file is not as it was stored. */
export class FileFault extends IntrayError {
  constructor(
    readonly problem: 'changed' | 'missing' | 'unreadable',
    message: string,
  ) {
    super(problem === 'missing' ? 'not-found' : problem === 'changed' ? 'damaged' : problem, message);
  }
}

/**
 * Reads items' files, one at a time, and proves each against its hash. The calls are synchronous because most files
 * are small, and for those a trip through the thread pool costs more than the work.
 */
export class StoredFiles {
  #buffer = Buffer.alloc(0);

  constructor(readonly library: Library) {}

  /** The chunks are lent. Throws a `FileFault` in place of the last if the file is not right. */
  *read(file: StoredFile): Generator<Buffer> {
    try {
      yield* this.#read(file);
    } catch (error) {
      const isChanged = error instanceof FileFault && error.problem === 'changed';
      if (!isChanged || !this.library.catalogue.stamps.isEditable(file.id)) throw error;
      const next = advice({
        window: 'Wait a moment for the new version to be taken in, and try again.',
        commandLine: 'Run "intray rescan", or open the window, to take in the new version.',
      });
      throw new FileFault('changed', `${file.path} has been edited since Intray last read it. ${next}`);
    }
  }

  *#read(file: StoredFile): Generator<Buffer> {
    const descriptor = this.#open(file);
    try {
      const room = Math.min(file.size, CHUNK_BYTES);
      if (this.#buffer.length < room) this.#buffer = Buffer.allocUnsafe(room);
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
    const library = this.library;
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
    throw faultOf(error, file);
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
    throw error instanceof FileFault ? error : faultOf(error, file);
  }
}

function changed({ path }: StoredFile): FileFault {
  return new FileFault('changed', `${path} has changed since it was stored. Import a backup, or add its source again.`);
}

function faultOf(error: unknown, { path }: StoredFile): FileFault {
  const { code, message } = readError(error, path);
  if (code !== 'not-found') return new FileFault('unreadable', message);
  const finder = advice({ window: 'Intray soon', commandLine: '"intray rescan"' });
  return new FileFault(
    'missing',
    `${path} was moved or deleted outside Intray. If it is still in the library, ${finder} finds it. Otherwise put it back, import a backup, or remove the item.`,
  );
}
