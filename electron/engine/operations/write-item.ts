import type { InputOf } from '../../contract/operations.ts';
import type { Chunks } from '../bytes/content.ts';
import type { Digest } from '../bytes/write-chunks.ts';
import { markAsDownloaded } from '../storage/file-marks.ts';
import { explainOutputError, writeNewFile } from '../storage/new-file.ts';
import { StoredFiles } from '../storage/stored-files.ts';
import type { Context, Handlers } from './context.ts';

export const handlers = { 'write-item': writeItem } satisfies Partial<Handlers>;

async function writeItem(
  { id, output }: InputOf<'write-item'>,
  { library, signal, onProgress }: Context,
): Promise<Digest> {
  const file = { ...library.items.get(id), trashed: library.items.trashedWith(id) ? 1 : 0 } as const;
  async function* chunks(): Chunks {
    yield* new StoredFiles(library).read(file);
  }
  const onBytes = (done: number): void => onProgress({ source: output, unit: 'bytes', done, total: file.size });
  try {
    return await writeNewFile(output, chunks(), { signal, onBytes }, (_, draft) => markAsDownloaded([draft]));
  } catch (error) {
    throw explainOutputError(error, output);
  }
}
