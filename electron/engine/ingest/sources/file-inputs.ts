import { constants, type Stats } from 'node:fs';
import { open, readdir, stat } from 'node:fs/promises';
import { basename, resolve, sep } from 'node:path';
import { IntrayError } from '../../../contract/failure.ts';
import { fileContent } from '../../bytes/file-content.ts';
import { isAtOrBelow, realPathOf } from '../../real-path.ts';
import { readError } from '../../system-errors.ts';
import { failedInput, type Input, type OpenInput, SMALL_FILE_BYTES, sourceChanged } from './input.ts';

const LOOKED_AT_TOGETHER = 64;

/** The files at these paths, folders walked in name order. What cannot be read becomes an input that fails. */
export async function* inputsAt(paths: string[], libraryRoot: string): AsyncGenerator<Input> {
  const library = await realPathOf(libraryRoot).catch(() => libraryRoot);
  for await (const [path, stats] of withStats(paths.map((given) => Buffer.from(given)))) {
    let isEmpty = true;
    for await (const input of walk(path, stats, library, new Set())) {
      isEmpty = false;
      yield stats?.isDirectory() ? withinFolder(input, `${path}`) : input;
    }
    if (isEmpty)
      yield failedInput(`${path}`, new IntrayError('not-found', `${path} holds no files, so there is nothing to add.`));
  }
}

function withinFolder(input: Input, folder: string): Input {
  const names = input.source.slice(folder.length).split(sep).filter(Boolean);
  // The root of a drive has no name.
  const folders = [basename(resolve(folder)), ...names.slice(0, -1)].filter(Boolean);
  return { ...input, sourcePath: names.join('/'), folders };
}

/** Paths are bytes here, because on Linux a name need not be valid UTF-8. */
export function fileInput(path: string | Buffer, stats?: Stats): Input {
  const source = path.toString();
  const name = basename(source);
  const isSmall = stats?.isFile() === true && stats.size <= SMALL_FILE_BYTES;
  return {
    source,
    name,
    modifiedAt: stats?.mtime,
    // A copy, since a buffer from the pool would take the whole pool with it to another thread.
    smallFile: isSmall ? { source, name, path: Uint8Array.from(Buffer.from(path)), size: stats.size } : undefined,
    open: () => openFile(path, source).catch((error) => Promise.reject(readError(error, source))),
  };
}

/** Many at once, since on a share each is a round trip. A failure shows again, explained, when the file is opened. */
async function* withStats(paths: Buffer[]): AsyncGenerator<[Buffer, Stats | undefined]> {
  for (let start = 0; start < paths.length; start += LOOKED_AT_TOGETHER) {
    const some = paths.slice(start, start + LOOKED_AT_TOGETHER);
    yield* await Promise.all(
      some.map(async (path): Promise<[Buffer, Stats | undefined]> => [path, await stat(path).catch(() => undefined)]),
    );
  }
}

async function* walk(path: Buffer, stats: Stats | undefined, library: string, seen: Set<string>): AsyncIterable<Input> {
  if (!stats?.isDirectory()) return yield fileInput(path, stats);
  try {
    const real = await realPathOf(path);
    if (isAtOrBelow(real, library)) {
      // Inside a dropped folder the library is passed over; dropped itself, it gets an answer.
      if (seen.size > 0) return;
      throw new IntrayError('refused', `${path} is part of the library, so it is stored already. Add another folder.`);
    }
    // A link can lead back to a folder above it.
    if (seen.has(real)) return;
    seen.add(real);

    const prefix = path.toString().endsWith(sep) ? path : Buffer.concat([path, Buffer.from(sep)]);
    const names = (await readdir(path, 'buffer')).sort(Buffer.compare);
    for await (const child of withStats(names.map((name) => Buffer.concat([prefix, name]))))
      yield* walk(...child, library, seen);
  } catch (error) {
    yield failedInput(path.toString(), readError(error, path.toString()));
  }
}

async function openFile(path: string | Buffer, source: string): Promise<OpenInput> {
  // Looked at first, since opening a pipe or a device can block or have effects.
  if (!(await stat(path)).isFile()) {
    const message = `${source} is not an ordinary file. Save what it holds to a file, and give that.`;
    throw new IntrayError('unreadable', message);
  }
  const handle = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const opened = await handle.stat();
    return {
      content: fileContent(handle, opened.size, source),
      close: () => handle.close(),
      async confirmUnchanged() {
        const now = await handle.stat();
        if (now.size !== opened.size || now.mtimeMs !== opened.mtimeMs) throw sourceChanged(source);
      },
    };
  } catch (error) {
    await handle.close();
    throw error;
  }
}
