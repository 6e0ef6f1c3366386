import { readFileSync, statSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { IntrayError } from '../../../contract/failure.ts';
import { CHUNK_BYTES, type Chunks } from '../../bytes/content.ts';
import { openFileContent } from '../../bytes/file-content.ts';
import { log } from '../../log.ts';
import { walk } from '../../storage/walk.ts';
import { UNFINISHED_PREFIX } from '../../storage/work-folder.ts';
import { readError } from '../../system-errors.ts';
import type { ArchiveSource, SourceFile, SourceFiles } from '../layout.ts';
import { MANIFEST_FILE } from '../layout.ts';

/** A folder's manifest stands for the folder, since a file dialog on Windows cannot offer both kinds. */
export async function localSource(location: string): Promise<ArchiveSource> {
  const path = resolve(location);
  if (path.includes(UNFINISHED_PREFIX)) {
    throw new IntrayError('refused', `${location} is what an unfinished export left, not an archive. Export again.`);
  }
  try {
    const stats = await stat(path);
    if (stats.isDirectory()) return { files: filesIn(path) };
    if (basename(path) === MANIFEST_FILE) return { files: filesIn(dirname(path)) };
    if (stats.isFile()) return { file: await openFileContent(path) };
  } catch (error) {
    throw readError(error, location);
  }
  const message = `${location} is not an ordinary file. Save the archive to a file, and give that.`;
  throw new IntrayError('unreadable', message);
}

function filesIn(folder: string): SourceFiles<string> {
  return {
    list: () => filesBelow(folder),
    chunksOf: ({ place, size }) => chunksOf(Buffer.from(place, 'latin1'), size),
  };
}

/** Links are left out, so nothing outside the folder can be brought in through one. */
async function* filesBelow(folder: string): AsyncGenerator<SourceFile<string>> {
  const everything = walk(folder, {
    enters: ({ name }) => !name.startsWith(UNFINISHED_PREFIX),
    onUnreadable: (_, error) => log('listing an archive failed', error), // Each file in it is reported as missing.
  });
  try {
    for await (const { path, location, isOrdinaryFile } of everything) {
      const size = isOrdinaryFile ? statSync(location, { throwIfNoEntry: false })?.size : undefined;
      if (size !== undefined) yield { path, size, place: location.toString('latin1') };
    }
  } catch (error) {
    throw readError(error, folder);
  }
}

async function* chunksOf(location: Buffer, size: number): Chunks {
  if (size <= CHUNK_BYTES) return yield readFileSync(location);
  const content = await openFileContent(location.toString());
  try {
    yield* content.chunks();
  } finally {
    await content.close();
  }
}
