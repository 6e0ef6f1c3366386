import { type FileHandle, open, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { codeOf, IntrayError } from '../../contract/failure.ts';
import type { Item } from '../../contract/item.ts';
import type { CallContext } from '../../engine-process/call-context.ts';
import type { CallArgument } from '../../main/engine-protocol.ts';
import { openFileContent } from '../bytes/file-content.ts';
import { writeChunks } from '../bytes/write-chunks.ts';
import { MAX_PATH_LENGTH, safeName } from '../filing/names.ts';
import type { Library } from '../storage/library.ts';
import { markAsFromInternet } from '../storage/mark-of-the-web.ts';
import { toFailure } from '../system-errors.ts';

/** Writes ordinary, writable copies. A name that is taken gets a counter, as in the library. */
export async function saveCopies(
  library: Library,
  { ids, folder, name }: CallArgument<'save-copies'>,
  { signal, report }: CallContext,
): Promise<string[]> {
  const items = ids.map((id) => library.items.get(id));
  const total = items.reduce((sum, { size }) => sum + size, 0);
  const paths: string[] = [];
  let done = 0;

  async function copy(item: Item): Promise<void> {
    const source = library.fileOf(item);
    const { path, handle } = await claim(folder, name ?? basename(item.path));
    try {
      const content = await openFileContent(source);
      const onBytes = (written: number): void =>
        report({ type: 'progress', progress: { source: folder, unit: 'bytes', done: done + written, total } });
      await writeChunks(handle, content.chunks(), { signal, onBytes }).finally(() => content.close());
      await handle.sync();
      await handle.close();
    } catch (error) {
      await handle.close();
      await rm(path, { force: true });
      throw error;
    }
    if (process.platform === 'win32') markAsFromInternet(path);
    done += item.size;
    paths.push(path);
  }

  for (const item of items) {
    await copy(item).catch((error) => {
      const { code, message } = toFailure(error, `save a copy of ${item.name} in ${folder}`);
      throw new IntrayError(code, message);
    });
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
