import { constants, type Stats } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { basename, dirname, resolve, sep } from 'node:path';
import { IntrayError } from '../../../contract/failure.ts';
import { fileContent } from '../../bytes/file-content.ts';
import { isShared } from '../../catalogue/sqlite/open.ts';
import { rawPathsIn } from '../../folder-entries.ts';
import { inGroups } from '../../groups.ts';
import { isAtOrBelow, realPathOf } from '../../real-path.ts';
import { readError } from '../../system-errors.ts';
import { failedInput, type Input, type OpenInput, SMALL_FILE_BYTES, sourceChanged } from './input.ts';

const LOOKED_AT_TOGETHER = 64;

export interface TreeOptions {
  /** Folders that an earlier try was given. A path within one keeps its place in that tree. */
  foundIn?: ReadonlySet<string>;
  /** Gets the names that lead to each folder within a given one that holds any file at all, empty folders too. */
  onFolder?(names: string[]): void;
}

interface Walk {
  library: string;
  localDrive: number | undefined;
  /** The real paths of the folders entered. */
  seen: Set<string>;
  entered: string[];
}

/** The files at these paths, folders walked in name order. What cannot be read becomes an input that fails. */
export async function* inputsAt(paths: string[], libraryRoot: string, tree: TreeOptions = {}): AsyncGenerator<Input> {
  const library = await realPathOf(libraryRoot).catch(() => libraryRoot);
  const localDrive = await localDriveOf(library).catch(() => undefined);
  for await (const [path, stats] of withStats(paths.map((given) => Buffer.from(given)))) {
    let isEmpty = true;
    const top = folderAbove(`${path}`, tree.foundIn) ?? (stats?.isDirectory() ? `${path}` : undefined);
    const entered: string[] = [];
    for await (const input of walk(path, stats, { library, localDrive, seen: new Set(), entered })) {
      isEmpty = false;
      yield top === undefined ? input : withinFolder(input, top);
    }
    if (!isEmpty && top) for (const folder of entered) tree.onFolder?.([...nameOf(top), ...namesBelow(top, folder)]);
    if (isEmpty)
      yield failedInput(`${path}`, new IntrayError('not-found', `${path} holds no files, so there is nothing to add.`));
  }
}

/** The one drive that is known not to be a share, if the library is on such a drive. */
async function localDriveOf(library: string): Promise<number | undefined> {
  return isShared(library) ? undefined : (await stat(library)).dev;
}

function withinFolder(input: Input, folder: string): Input {
  const names = namesBelow(folder, input.source);
  return { ...input, sourcePath: names.join('/'), folders: [...nameOf(folder), ...names.slice(0, -1)] };
}

function namesBelow(folder: string, path: string): string[] {
  return path.slice(folder.length).split(sep).filter(Boolean);
}

/** The root of a drive has none. */
function nameOf(folder: string): string[] {
  return [basename(resolve(folder))].filter(Boolean);
}

function folderAbove(path: string, among: ReadonlySet<string> | undefined): string | undefined {
  const parent = dirname(path);
  if (!among || parent === path) return undefined;
  return among.has(parent) ? parent : folderAbove(parent, among);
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

function foundInput(path: Buffer, stats: Stats | undefined, { localDrive }: Walk): Input {
  const input = { ...fileInput(path), modifiedAt: stats?.mtime };
  if (!stats?.isFile() || stats.size > SMALL_FILE_BYTES) return input;
  const { source, name } = input;
  const mayBeRemote = stats.dev !== localDrive;
  // A copy, since a buffer from the pool would take the whole pool with it to another thread.
  return { ...input, smallFile: { source, name, path: Uint8Array.from(path), size: stats.size, mayBeRemote } };
}

/** Many at once, since on a share each is a round trip. A failure shows again, explained, when the file is opened. */
async function* withStats(paths: Iterable<Buffer>): AsyncGenerator<[Buffer, Stats | undefined]> {
  for (const some of inGroups(paths, LOOKED_AT_TOGETHER)) {
    yield* await Promise.all(
      some.map(async (path): Promise<[Buffer, Stats | undefined]> => [path, await stat(path).catch(() => undefined)]),
    );
  }
}

async function* walk(path: Buffer, stats: Stats | undefined, state: Walk): AsyncIterable<Input> {
  const { library, seen, entered } = state;
  if (!stats?.isDirectory()) return yield foundInput(path, stats, state);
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
    entered.push(path.toString());

    for await (const child of withStats(await rawPathsIn(path))) yield* walk(...child, state);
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
