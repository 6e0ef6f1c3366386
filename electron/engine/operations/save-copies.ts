import { basename } from 'node:path';
import type { Item } from '../../contract/item.ts';
import type { InputOf } from '../../contract/operations.ts';
import { recordExport } from '../archives/export/record-export.ts';
import type { Content } from '../bytes/content.ts';
import { withFileContent } from '../bytes/file-content.ts';
import { MAX_PATH_LENGTH, safeName } from '../filing/names.ts';
import { writeCopy } from '../saving/write-copy.ts';
import { toError } from '../system-errors.ts';
import type { Context, Handlers } from './context.ts';

export const handlers = { 'save-copies': saveCopies } satisfies Partial<Handlers>;

/** Writes ordinary, writable copies. A name that is taken gets a counter, as in the library. */
async function saveCopies(
  { ids, folder, name }: InputOf<'save-copies'>,
  { library, signal, onProgress }: Context,
): Promise<string[]> {
  let total = 0;
  for (const { size } of library.items.getEach(ids)) total += size;
  const paths: string[] = [];
  const parentsOfSaved = new Map<string, string | null>();
  const counters = new Map<string, number>();
  let done = 0;

  /** Many attachments have the same name, so each goes on from the counter of the last. */
  function nextName(wanted: string): string {
    const counter = (counters.get(wanted) ?? 0) + 1;
    counters.set(wanted, counter);
    return counter === 1 ? wanted : safeName(wanted, { maxLength: MAX_PATH_LENGTH, counter });
  }

  async function copy(item: Item): Promise<void> {
    const wanted = name ?? basename(item.path);
    const onBytes = (written: number): void =>
      onProgress({ source: folder, unit: 'bytes', done: done + written, total });
    const write = (content: Content): Promise<string> =>
      writeCopy(folder, () => nextName(wanted), content, { signal, onBytes });
    paths.push(await withFileContent(library.fileOf(item), write));
    parentsOfSaved.set(item.id, item.parentId);
    done += item.size;
  }

  try {
    for (const id of ids) {
      const item = library.items.get(id);
      await copy(item).catch((error) => Promise.reject(toError(error, `save a copy of ${item.name} in ${folder}`)));
    }
  } finally {
    const outermost = [...parentsOfSaved].flatMap(([id, parentId]) => (parentsOfSaved.has(parentId ?? '') ? [] : id));
    recordExport(library, outermost);
  }
  return paths;
}
