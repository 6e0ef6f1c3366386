import { posix } from 'node:path';
import type { Item } from '../../../contract/item.ts';
import { archiveBeside } from '../../catalogue/members.ts';
import { membersFolder } from '../../filing/members.ts';
import type { ParentPaths } from '../../filing/placement.ts';
import { folderOf } from '../../layout.ts';
import type { Library } from '../../storage/library.ts';
import type { ManifestRecord } from '../manifest/manifest.ts';

/**
 * What a record is placed in relation to: its parent, which lay at `there`. The members of a ZIP or the like go by
 * their folder instead if a name was taken here, so that they do not mix with another's.
 */
export function parentPathsOf(library: Library, record: ManifestRecord, there: string, parent: Item): ParentPaths {
  const plain = { there, here: parent.path };
  const prefix = there.slice(0, there.lastIndexOf('/') + 1);
  const [name = '', ...below] = record.path.startsWith(prefix) ? record.path.slice(prefix.length).split('/') : [];
  if (parent.kind !== 'file' || !record.mailboxKey || below.length === 0) return plain;

  const holder = archiveBeside(library.catalogue, posix.join(folderOf(parent.path), name)) ?? parent.id;
  if (holder === parent.id && posix.basename(there) === posix.basename(parent.path)) return plain;
  return { there: `${prefix}${name}/*`, here: `${membersFolder(library.catalogue, library.paths, parent)}/*` };
}
