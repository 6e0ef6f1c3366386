// An archive that is found in the library is not unpacked. But files beside it that are its members become its own.

import { posix } from 'node:path';
import type { Item } from '../../../contract/item.ts';
import { sha256Of } from '../../bytes/file-content.ts';
import type { FoundFile, FoundFiles } from '../../catalogue/recovery/found-files.ts';
import { folderForMember, membersFolderName } from '../../filing/members.ts';
import { ARCHIVE_LIMITS } from '../../formats/packed/limits.ts';
import { limitsFor } from '../../ingest/containers/archive/allowance.ts';
import { type NamedMember, readArchive } from '../../ingest/containers/archive/read.ts';
import { folderOf } from '../../layout.ts';
import type { Library } from '../../storage/library.ts';

const COUNTERS = [1, 2, 3];
const ANY_DEPTH = 1000;

/** The folders with files to catalogue that may be those of the archive at `path`. */
export function foldersBeside(files: FoundFiles, path: string): string[] {
  const folders = COUNTERS.map((counter) => posix.join(folderOf(path), membersFolderName(path, counter)));
  return folders.filter((folder) => files.hasAnyBelow(folder));
}

/** Each member that is no item yet, with its file if that is found. Rejects if the archive cannot be read to its end. */
export async function* findMembers(
  library: Library,
  files: FoundFiles,
  archive: Item,
  signal?: AbortSignal,
): AsyncGenerator<{ member: NamedMember; file: FoundFile | undefined }> {
  const folders = foldersBeside(files, archive.path);
  const limits = { mostBytes: limitsFor(archive.size).bytes, mostEntries: ARCHIVE_LIMITS.entries, signal };
  for await (const member of readArchive(library.locationOf(archive), archive.name, limits)) {
    if (member.type === 'locked') throw new Error('It needs a password');
    if (member.type === 'listing' && member.bytes > limits.mostBytes) throw new Error('It holds too much');
    if (member.type !== 'member' || library.items.inMailbox(archive.id, member.key)) continue;
    const wanted = { sha256: await sha256Of(member.chunks()), name: member.name, parentId: archive.id };
    const take = (folder: string, reach: number): FoundFile | undefined =>
      files.takePart({ ...wanted, parent: { path: `${folder}/*` }, reach });
    let file: FoundFile | undefined;
    for (const folder of folders) file ??= take(folderForMember(folder, member.folders), 0) ?? take(folder, ANY_DEPTH);
    yield { member, file };
  }
}
