import { IntrayError } from '../../../contract/failure.ts';
import type { ExportRequest } from '../../../contract/transfer.ts';
import { originsIn } from '../../catalogue/origins.ts';
import { matchingItems } from '../../catalogue/search/search.ts';
import type { Selected } from '../../catalogue/selection.ts';
import { selectTrees } from '../../catalogue/selection.ts';
import type { JobProgress } from '../../job-progress.ts';
import type { Library } from '../../storage/library.ts';
import type { ManifestRecord } from '../manifest/manifest.ts';
import { ExportedNames } from './exported-names.ts';

/** Settles what an export holds. */
export async function select(
  library: Library,
  request: ExportRequest,
  progress: JobProgress,
): Promise<{ bytes: number; records: Iterable<ManifestRecord> }> {
  const { bytes, entries } = selectTrees(library.catalogue, await chosenIds(library, request, progress));
  return { bytes, records: recordsOf(library, entries) };
}

async function chosenIds(
  library: Library,
  { ids, query }: ExportRequest,
  progress: JobProgress,
): Promise<string[] | undefined> {
  const trashed = ids?.find((id) => library.items.trashedWith(id));
  if (trashed) {
    throw new IntrayError('refused', `${library.items.get(trashed).name} is in the trash. Restore it to export it.`);
  }
  if (!query?.trim()) return ids;
  const chosen = [...(ids ?? [])];
  for (const { id } of matchingItems(library.catalogue, query)) {
    chosen.push(id);
    await progress.advance();
  }
  return chosen;
}

function* recordsOf(library: Library, entries: Iterable<Selected>): Generator<ManifestRecord> {
  const names = new ExportedNames(library.paths);
  const origins = originsIn(library.catalogue);
  for (const { item, facts, absentParentPath } of entries) {
    const record: ManifestRecord = item;
    const file = names.pathFor(item.path);
    if (file !== item.path) record.file = file;
    if (facts.contentId !== null) record.contentId = facts.contentId;
    if (facts.mailboxKey !== null) record.mailboxKey = facts.mailboxKey;
    if (facts.unfinished) record.unfinished = true;
    record.origin = origins.get(item.id);
    if (item.parentId && absentParentPath) {
      record.origin = { parentId: item.parentId, parentPath: absentParentPath, path: item.path };
      record.parentId = null;
    }
    yield record;
  }
}
