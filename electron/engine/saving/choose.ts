import { IntrayError } from '../../contract/failure.ts';
import type { AttachmentType } from '../../contract/save-options.ts';
import type { SavePreview, SaveRequest } from '../../contract/saving.ts';
import { type Attachment, attachmentsOf } from '../catalogue/attachments.ts';
import { selectedBy } from '../catalogue/search/selected.ts';
import { LargeMap } from '../catalogue/sqlite/large-map.ts';
import { JobProgress } from '../job-progress.ts';
import type { Library } from '../storage/library.ts';

type Choice = Omit<SaveRequest, 'folder'>;
type Preview = Omit<SavePreview, 'query'>;

const PREVIEWED_FILES = 50;

/** Settles which files a save takes: oldest first, with those that are identical. It can be read more than once. */
export function chooseFiles(library: Library, choice: Choice): Iterable<Attachment> {
  const [files, isWanted] = [filesWithin(library, choice), wantedIn(choice)];
  return {
    *[Symbol.iterator]() {
      for (const file of files) if (isWanted(file) && isOfType(file, choice.types)) yield file;
    },
  };
}

/** All of a large library takes seconds, so it lets other queries in. */
export async function previewFiles(library: Library, choice: Choice, signal: AbortSignal): Promise<Preview> {
  const progress = JobProgress.unreported(signal);
  const preview: Preview = { counts: {}, total: 0, ids: [], duplicates: 0, signatureImages: 0 };
  const isWanted = wantedIn(choice);
  /** By identity. The same bytes may come under names of different types. */
  const typesSeen = new LargeMap<AttachmentType[]>();

  function count(file: Attachment): void {
    const earlier = typesSeen.get(identityOf(file)) ?? [];
    if (!earlier.includes(file.type)) {
      typesSeen.set(identityOf(file), [...earlier, file.type]);
      preview.counts[file.type] = (preview.counts[file.type] ?? 0) + 1;
    }
    if (!isOfType(file, choice.types)) return;
    if (earlier.some((type) => isOfType({ type }, choice.types))) preview.duplicates += 1;
    else if (++preview.total <= PREVIEWED_FILES) preview.ids.push(file.id);
  }

  try {
    for (const file of filesWithin(library, choice)) {
      await progress.advance();
      if (isWanted(file)) count(file);
      else preview.signatureImages += 1;
    }
    return preview;
  } finally {
    typesSeen.clear();
  }
}

function filesWithin(library: Library, choice: Choice): Iterable<Attachment> {
  const trashed = library.items.firstInTrash(choice.ids);
  if (trashed) throw new IntrayError('refused', `${trashed.name} is in the trash. Restore it to save from it.`);
  return attachmentsOf(library.catalogue, selectedBy(library.catalogue, choice));
}

/** A signature's picture is saved only if it is named. */
function wantedIn({ ids }: Choice): (file: Attachment) => boolean {
  const named = new Set(ids);
  return ({ id, isSignatureImage }) => !isSignatureImage || named.has(id);
}

/** Equal for two files of which one copy is enough. An empty file has nothing but its name to go by. */
export function identityOf({ name, size, sha256 }: Pick<Attachment, 'name' | 'size' | 'sha256'>): string {
  return size > 0 ? sha256 : name;
}

export function isOfType({ type }: Pick<Attachment, 'type'>, types: AttachmentType[] = []): boolean {
  return types.length === 0 || types.includes(type);
}
