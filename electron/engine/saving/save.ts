import type { Item } from '../../contract/item.ts';
import type { SaveRequest, SaveResult, SaveSummary } from '../../contract/saving.ts';
import { provenanceOf } from '../catalogue/attachments.ts';
import { checkNamePattern, nameFrom, PLAIN_NAME, valuesOf } from '../filing/patterns.ts';
import { type JobOptions, JobProgress } from '../job-progress.ts';
import type { Library } from '../storage/library.ts';
import { FileFault } from '../storage/stored-files.ts';
import { toError } from '../system-errors.ts';
import { chooseFiles } from './choose.ts';
import { CopyFolder, prepareFolder } from './copy-folder.ts';

interface SaveOptions extends JobOptions {
  onSaved(result: SaveResult): void;
}

/** A stored file that is damaged fails alone. A fault of the folder ends the job, since the rest would meet it too. */
export async function saveFiles(library: Library, request: SaveRequest, options: SaveOptions): Promise<SaveSummary> {
  const pattern = checkNamePattern(request.name ?? PLAIN_NAME);
  const files = chooseFiles(library, request);
  const path = await prepareFolder(library, request.folder);
  const summary: SaveSummary = { folder: path, saved: 0, duplicates: 0, failed: 0 };
  const progress = new JobProgress(path, options);
  await progress.startOn(files);

  const folder = await CopyFolder.open(library, path, progress);
  try {
    for (const { id } of files) {
      const item = library.items.get(id);
      try {
        const copied = await folder.copy(item, savedName(library, item, pattern));
        summary[copied.outcome === 'saved' ? 'saved' : 'duplicates'] += 1;
        options.onSaved({ id, ...copied });
      } catch (error) {
        if (!(error instanceof FileFault)) throw toError(error, `save ${item.name} in ${path}`);
        summary.failed += 1;
        options.onSaved({ id, outcome: 'failed', error: { code: error.code, message: error.message } });
      }
    }
  } finally {
    await folder.close();
  }
  return summary;
}

/** `{name}` is the name that lists show. */
export function savedName(library: Library, item: Item, pattern: string, asPdf = false): string {
  const from = provenanceOf(library.catalogue, item.id);
  return nameFrom(pattern, asPdf ? { path: 'any.pdf' } : item, valuesOf(item, from, item.renamedTo ?? item.name));
}
