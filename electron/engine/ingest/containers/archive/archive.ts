import { IntrayError } from '../../../../contract/failure.ts';
import type { Item } from '../../../../contract/item.ts';
import { pathKey } from '../../../catalogue/paths.ts';
import type { CatalogueWriter } from '../../../catalogue/writer.ts';
import type { Secret } from '../../../crypto/secret.ts';
import { membersFolder } from '../../../filing/members.ts';
import { LIMITS } from '../../../limits.ts';
import type { Library } from '../../../storage/library.ts';
import { Pipeline } from '../../pipeline.ts';
import { type Container, finishingAction, type Opener, secretsIn } from '../opener.ts';
import { type Account, Allowance } from './allowance.ts';
import { ArchiveFiller } from './filler.ts';
import { passwordsFor } from './read.ts';

/** All the containers that one input or one Unlock leads to are opened with the same options. */
const accountsByRun = new WeakMap<Container['options'], Map<string, Account>>();

export const opener: Opener = {
  isArchive: true,

  async open(container) {
    const { library, item, options } = container;
    const { unfinished } = library.items.factsOf(item.id);
    const isDue = unfinished || item.status === 'locked';
    if (isDue && options.noUnpack) return false;
    const { storedCount } = await unpack(container, secretsIn(options), { onlyRepairs: !isDue });
    return unfinished || storedCount > 0;
  },

  async unlock(container, secret) {
    const { item } = container;
    const { storedCount, report } = await unpack(container, [secret], { onlyRepairs: false });
    if (report.isLocked && storedCount === 0) {
      const message =
        secret.kind === 'password'
          ? `${item.name} does not open with this password. Check it, and its capital letters.`
          : `${item.name} is protected by a password, not a key. Give the password.`;
      throw new IntrayError('wrong-key', message);
    }
    return { outcome: storedCount > 0 || item.status === 'locked' ? 'stored' : 'duplicate', id: item.id };
  },
};

/**
 * Opens archives that were never opened, one after another but in shared commits. They have the same options but for
 * their input. Gives those that it has finished.
 */
export async function unpackTogether(containers: Container[]): Promise<Container[]> {
  const [first] = containers;
  if (!first) return [];
  const { library, pool, options } = first;
  const pipeline = new Pipeline(library, pool, options);
  const folders = new Set<string>();
  const fillers: ArchiveFiller[] = [];
  try {
    for (const container of containers) {
      // A folder is free until its first member commits, so a.zip and a.7z cannot go together.
      const folder = pathKey(membersFolder(library.catalogue, library.paths, container.item));
      if (folders.has(folder) || options.signal?.aborted) continue;
      folders.add(folder);
      fillers.push(await read(container, pipeline, secretsIn(options), { onlyRepairs: false }));
    }
  } finally {
    await pipeline.finish();
  }
  const finished = fillers.filter(({ failure }) => !failure);
  library.write(({ writer }) => {
    for (const filler of finished) writeVerdict(writer, filler);
  });
  return finished.map(({ container }) => container);
}

async function unpack(
  container: Container,
  secrets: Secret[],
  { onlyRepairs }: { onlyRepairs: boolean },
): Promise<ArchiveFiller> {
  const { library, pool, item, options } = container;
  const pipeline = new Pipeline(library, pool, options);
  const filler = await read(container, pipeline, secrets, { onlyRepairs }).finally(() => pipeline.finish());
  if (filler.failure) throw filler.failure;

  // A password that was given once is not kept, so reading it again without one does not lock it.
  const wasOpen = item.status !== 'locked' && library.items.childrenOf(item.id, 1).length > 0;
  if (onlyRepairs || (filler.report.isLocked && wasOpen && !library.items.factsOf(item.id).unfinished)) return filler;
  library.write(({ writer }) => writeVerdict(writer, filler));
  return filler;
}

/** Puts its members in the pipeline, within the limits. */
async function read(
  container: Container,
  pipeline: Pipeline,
  secrets: Secret[],
  { onlyRepairs }: { onlyRepairs: boolean },
): Promise<ArchiveFiller> {
  const { library, item, format, options } = container;
  const accounts = accountsByRun.get(options) ?? new Map<string, Account>();
  accountsByRun.set(options, accounts);
  const around = itemsAround(library, item);
  const allowance = new Allowance(library, item, around, accounts);
  const filler = new ArchiveFiller(container, pipeline, allowance, onlyRepairs);
  const { report } = filler;

  if (!onlyRepairs) allowance.spend('innerArchives', 1);
  if (around.some(({ sha256 }) => sha256 === item.sha256))
    report.refuse('It holds a copy of itself, which was not unpacked again.');
  else if (around.length >= LIMITS.nesting) report.passLimit(`${LIMITS.nesting} levels of nesting`);
  else if (!onlyRepairs && allowance.left('innerArchives') < 0) report.passLimit(allowance.describe('innerArchives'));
  else await filler.fill(passwordsFor(format.mediaType, secrets));
  return filler;
}

function writeVerdict(writer: CatalogueWriter, { container, report }: ArchiveFiller): void {
  const { library, item, options } = container;
  writer.finishArchive(item.id, report.verdict, finishingAction(options));
  const { limitWarning } = report;
  if (limitWarning) for (const { id } of itemsAround(library, item)) writer.markPartial(id, limitWarning);
}

/** Innermost first. */
function itemsAround(library: Library, { parentId }: Item): Item[] {
  if (parentId === null) return [];
  const parent = library.items.get(parentId);
  return [parent, ...itemsAround(library, parent)];
}
