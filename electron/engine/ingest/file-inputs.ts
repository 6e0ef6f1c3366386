import { type BigIntStats, constants } from 'node:fs';
import { open, readdir, realpath, stat } from 'node:fs/promises';
import { basename, sep } from 'node:path';
import { IntrayError } from '../../contract/failure.ts';
import { fileContent } from '../bytes/file-content.ts';
import { readError } from '../system-errors.ts';
import { failedInput, type Input, type OpenInput } from './input.ts';

/** The files at these paths, folders walked in name order. What cannot be read becomes an input that fails. */
export async function* inputsAt(paths: Iterable<string>, libraryRoot: string): AsyncGenerator<Input> {
  const library = await realpath(libraryRoot).catch(() => libraryRoot);
  for (const path of paths) {
    let count = 0;
    for await (const input of walk(Buffer.from(path), library, new Set())) {
      count += 1;
      yield input;
    }
    if (count === 0)
      yield failedInput(path, new IntrayError('not-found', `${path} holds no files, so there is nothing to add.`));
  }
}

/** Paths are bytes here, because on Linux a name need not be valid UTF-8. */
export function fileInput(path: string | Buffer): Input {
  const source = path.toString();
  return {
    source,
    name: basename(source),
    open: () => openFile(path, source).catch((error) => Promise.reject(readError(error, source))),
  };
}

async function* walk(path: Buffer, library: string, visited: Set<string>): AsyncGenerator<Input> {
  try {
    if (!(await stat(path)).isDirectory()) return yield fileInput(path);

    const real = (await realpath(path, 'buffer')).toString();
    if ((real + sep).startsWith(library + sep)) {
      // Inside a dropped folder the library is passed over; dropped itself, it gets an answer.
      if (visited.size > 0) return;
      throw new IntrayError('refused', `${path} is part of the library, so it is stored already. Add another folder.`);
    }
    // A link can lead back to a folder above it.
    if (visited.has(real)) return;
    visited.add(real);

    const prefix = path.toString().endsWith(sep) ? path : Buffer.concat([path, Buffer.from(sep)]);
    const names = (await readdir(path, 'buffer')).sort(Buffer.compare);
    for (const name of names) yield* walk(Buffer.concat([prefix, name]), library, visited);
  } catch (error) {
    yield failedInput(path.toString(), readError(error, path.toString()));
  }
}

async function openFile(path: string | Buffer, source: string): Promise<OpenInput> {
  // Looked at first, since opening a pipe or a device can block or have effects.
  if (!(await stat(path)).isFile()) {
    throw new IntrayError(
      'unreadable',
      `${source} is not an ordinary file. Save what it holds to a file, and give that.`,
    );
  }
  const handle = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const opened = await handle.stat({ bigint: true });
    return {
      content: fileContent(handle, Number(opened.size), source),
      close: () => handle.close(),
      async confirmUnchanged() {
        if (isSame(opened, await handle.stat({ bigint: true }))) return;
        throw new IntrayError(
          'source-changed',
          `${source} changed while it was read. Add it again when it is complete.`,
        );
      },
    };
  } catch (error) {
    await handle.close();
    throw error;
  }
}

function isSame(before: BigIntStats, after: BigIntStats): boolean {
  return before.size === after.size && before.mtimeNs === after.mtimeNs;
}
