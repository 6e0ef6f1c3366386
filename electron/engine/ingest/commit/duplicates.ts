import { posix } from 'node:path';
import { makeDurable } from '../../storage/flush.ts';
import type { Library } from '../../storage/library.ts';
import { damagedAmong, isEditedByStaff, putBack } from '../../storage/repair.ts';
import { type Committed, type Destination, earlierLike, type Identity, type Submission } from './committer.ts';

/** The earlier item with these bytes, provided that all its files are as they were stored. */
export async function intactDuplicate(
  library: Library,
  destination: Destination,
  input: Identity,
  signal?: AbortSignal,
): Promise<Committed | undefined> {
  for (const { id } of earlierLike(destination, input, null)) {
    if ((await damagedAmong(library, library.items.partsOf(id), signal)).length === 0)
      return { outcome: 'duplicate', id };
  }
  return undefined;
}

/** Settles an input that equals an earlier item, putting back the files which that has lost. Any other is to be committed. */
export async function settleDuplicate(
  library: Library,
  input: Omit<Submission, 'beyondRepair'>,
  signal?: AbortSignal,
): Promise<Committed | Submission> {
  const { staged, scratch, destination } = input;
  const [{ item: root, facts }] = staged.items;
  const beyondRepair: string[] = [];
  for (const { id } of earlierLike(destination, root, facts.fingerprint)) {
    const damaged = await damagedAmong(library, library.items.partsOf(id), signal);
    const unused = new Set(staged.items.map(({ item }) => item));
    const repairs = damaged.flatMap((item) => {
      if (isEditedByStaff(library, item)) return [];
      const good = [...unused].find(({ sha256 }) => sha256 === item.sha256);
      return good && unused.delete(good) ? [{ item, path: posix.join(scratch.entry, good.path) }] : [];
    });
    // Outlook writes other bytes at each drag, so a lost .msg cannot come back. A mailbox has each message only once.
    if (repairs.length < damaged.length && !destination.mailbox) {
      beyondRepair.push(id);
      continue;
    }
    await makeDurable({ files: repairs.map(({ path }) => library.absolute(path)), folders: [] });
    let isRepaired = false;
    for (const { item, path } of repairs) isRepaired = (await putBack(library, item, path)) || isRepaired;
    return { outcome: isRepaired ? 'stored' : 'duplicate', id };
  }
  return { staged, scratch, destination, beyondRepair };
}
