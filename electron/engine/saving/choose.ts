import { IntrayError } from '../../contract/failure.ts';
import type { AttachmentType } from '../../contract/save-options.ts';
import type { SavePreview, SaveRequest } from '../../contract/saving.ts';
import { type Attachment, attachmentsOf } from '../catalogue/attachments.ts';
import { selectedIds } from '../catalogue/search/selected.ts';
import type { Library } from '../storage/library.ts';

export interface Chosen extends Pick<SavePreview, 'counts' | 'duplicates' | 'signatureImages'> {
  /** Oldest first, with those that are identical. */
  files: Attachment[];
}

/** Settles which files a save takes. */
export function chooseFiles(library: Library, request: Omit<SaveRequest, 'folder'>): Chosen {
  const trashed = request.ids?.find((id) => library.items.trashedWith(id));
  if (trashed) {
    throw new IntrayError('refused', `${library.items.get(trashed).name} is in the trash. Restore it to save from it.`);
  }
  const named = new Set(request.ids);
  const chosen: Chosen = { files: [], counts: {}, duplicates: 0, signatureImages: 0 };
  const seen = new Set<string>();
  for (const file of attachmentsOf(library.catalogue, selectedIds(library.catalogue, request))) {
    if (file.isSignatureImage && !named.has(file.id)) {
      chosen.signatureImages += 1;
      continue;
    }
    const key = file.type + identityOf(file);
    if (!seen.has(key)) chosen.counts[file.type] = (chosen.counts[file.type] ?? 0) + 1;
    if (isOfType(file, request.types)) {
      chosen.files.push(file);
      chosen.duplicates += Number(seen.has(key));
    }
    seen.add(key);
  }
  return chosen;
}

/** Equal for two files of which one copy is enough. An empty file has nothing but its name to go by. */
export function identityOf({ name, size, sha256 }: Pick<Attachment, 'name' | 'size' | 'sha256'>): string {
  return size > 0 ? sha256 : name;
}

export function isOfType({ type }: Attachment, types: AttachmentType[] = []): boolean {
  return types.length === 0 || types.includes(type);
}
