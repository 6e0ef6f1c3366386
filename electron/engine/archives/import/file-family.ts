import { existsSync } from 'node:fs';
import { IntrayError } from '../../../contract/failure.ts';
import type { Item } from '../../../contract/item.ts';
import { addCommand } from '../../advice.ts';
import { noteOrigin } from '../../catalogue/origins.ts';
import { besideParent, type Placement, placedAlone, placeItem } from '../../filing/placement.ts';
import type { Library, Write } from '../../storage/library.ts';
import { currentPathOf } from '../../storage/stored-files.ts';
import type { ManifestRecord } from '../manifest/manifest.ts';
import type { Family, Member } from '../manifest/read-manifest.ts';
import { parentPathsOf } from './parent-paths.ts';
import type { Learned } from './stage-record.ts';

const UNFINISHED = 'Not all of its messages are imported yet. Import the archive again to continue.';

/** By id. `entry` is the file in staging, relative to the library. */
export type StagedFiles = Map<string, Learned & { entry: string }>;

export interface Filed {
  outcome: 'stored' | 'duplicate';
  id: string;
}

/** The records whose files the library lacks: new items, and items whose files staff have deleted. */
export function wantedFrom(library: Library, family: Family): ManifestRecord[] {
  if (keptUnderAnotherId(library, family)) return [];
  return family.flatMap(({ record, parent }) => {
    const item = library.items.find(record.id);
    if (item && item.sha256 !== record.sha256) {
      const message = `${record.path} has the id of ${item.path} but other content, so it was not imported. Store it with ${addCommand()}.`;
      throw new IntrayError('exists', message);
    }
    if (item) return existsSync(library.locationOf(item)) ? [] : record;
    if (parent && library.items.find(parent.id) && library.items.trashedWith(parent.id)) {
      const message = `${record.path} belongs to an item in the trash. Restore that, and import again.`;
      throw new IntrayError('refused', message);
    }
    return record;
  });
}

/** Call it inside `Library.write`, with what `wantedFrom` gives there. */
export function fileFamily(library: Library, family: Family, wanted: StagedFiles, write: Write): Filed {
  for (const member of family) {
    const staged = wanted.get(member.record.id);
    if (!staged) continue;
    const known = library.items.find(member.record.id);
    write.move(staged.entry, known ? currentPathOf(library, known) : insert(library, write, member, staged).path);
    if (known) write.writer.note('repaired', known.id);
  }
  const id = keptUnderAnotherId(library, family)?.id ?? family[0].record.id;
  return { outcome: wanted.size > 0 ? 'stored' : 'duplicate', id };
}

/** Whether an item that waits for this parent can be put under it. */
export function canAdopt(library: Library, parent: Item, mailboxKey: string | null | undefined): boolean {
  return !library.items.trashedWith(parent.id) && !(mailboxKey && library.items.inMailbox(parent.id, mailboxKey));
}

/** An interrupted mailbox may have been continued both here and where the archive was made. */
function keptUnderAnotherId(library: Library, [{ record, parent }]: Family): Item | undefined {
  const kept = parent && record.mailboxKey ? library.items.inMailbox(parent.id, record.mailboxKey) : undefined;
  return kept?.id === record.id ? undefined : kept;
}

function insert(library: Library, write: Write, member: Member, learned: Learned): Item {
  const { words, card, senderName, fingerprint, replyKeys } = learned;
  const {
    origin,
    contentId = null,
    mailboxKey = null,
    unfinished = false,
    filedBy,
    editedAt,
    ...fields
  } = member.record;
  const { parent, path, ownsFolder } = position(library, member);
  // A mailbox fills message by message, and counts as finished only when the import has brought them all.
  const isFilling = fields.kind === 'mailbox' && !unfinished;
  const item: Item = {
    ...fields,
    ...(card && { card }),
    ...(isFilling && { status: 'partial', warnings: [UNFINISHED] }),
    parentId: parent?.id ?? null,
    path,
  };
  const facts = {
    senderName,
    contentId,
    fingerprint,
    replyKeys,
    mailboxKey: parent && parent.kind === 'message' ? null : mailboxKey,
    unfinished: fields.kind === 'mailbox' || (unfinished && fields.kind === 'file'),
    ownsFolder,
    filedBy,
    editedAt,
  };
  write.writer.add({ item, facts, words }, 'imported');
  if (!parent && origin) noteOrigin(library.catalogue, item.id, origin);
  return item;
}

function position(library: Library, { record, parent: listed }: Member): Placement & { parent?: Item } {
  const { items, paths } = library;
  const { origin } = record;
  if (listed) {
    const parent = items.get(listed.id);
    return { parent, ...placeItem(paths, record, parentPathsOf(library, record, listed.path, parent)) };
  }
  if (!origin) return placeItem(paths, record);
  const parent = items.find(origin.parentId);
  if (!parent || !canAdopt(library, parent, record.mailboxKey)) return placeItem(paths, placedAlone(record, origin));
  return { parent, ...placeItem(paths, besideParent(record, origin), { there: origin.parentPath, here: parent.path }) };
}
