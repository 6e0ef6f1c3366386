import { type FileHandle, open, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { codeOf } from '../../contract/failure.ts';
import type { Item } from '../../contract/item.ts';
import type { InputOf } from '../../contract/operations.ts';
import { recordExport } from '../archives/export/record-export.ts';
import { withFileContent } from '../bytes/file-content.ts';
import { writeChunks } from '../bytes/write-chunks.ts';
import { MAX_PATH_LENGTH, safeName } from '../filing/names.ts';
import { markAsDownloaded } from '../storage/file-marks.ts';
import { toError } from '../system-errors.ts';
import type { Context, Handlers } from './context.ts';

export const handlers = { 'save-copies': saveCopies } satisfies Partial<Handlers>;
/** Writes ordinary, writable copies. A name that is taken gets a counter, as in the library. */
async function saveCopies(
  { ids, folder, name }: InputOf<'save-copies'>,
  { library, signal, onProgress }: Context,
): Promise<string[]> {
  const items = ids.map((id) => library.items.get(id));
  const total = items.reduce((sum, { size }) => sum + size, 0);
  const paths: string[] = [];
  let done = 0;

  async function copy(item: Item): Promise<void> {
    const source = library.fileOf(item);
    const { path, handle } = await claim(folder, name ?? basename(item.path));
    try {
      const onBytes = (written: number): void =>
        onProgress({ source: folder, unit: 'bytes', done: done + written, total });
      await withFileContent(source, (content) => writeChunks(handle, content.chunks(), { signal, onBytes }));
      await handle.sync();
      await handle.close();
    } catch (error) {
      await handle.close();
      await rm(path, { force: true });
      throw error;
    }
    await markAsDownloaded([path]);
    done += item.size;
    paths.push(path);
  }

  try {
    for (const item of items) {
      await copy(item).catch((error) => Promise.reject(toError(error, `save a copy of ${item.name} in ${folder}`)));
    }
  } finally {
    recordExport(library, items.slice(0, paths.length));
  }
  return paths;
}

async function claim(folder: string, name: string): Promise<{ path: string; handle: FileHandle }> {
  for (let counter = 1; ; counter += 1) {
    const path = join(folder, counter === 1 ? name : safeName(name, { maxLength: MAX_PATH_LENGTH, counter }));
    try {
      return { path, handle: await open(path, 'wx') };
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
  }
}
