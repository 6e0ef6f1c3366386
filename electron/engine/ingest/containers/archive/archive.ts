import { IntrayError } from '../../../../contract/failure.ts';
import type { Item } from '../../../../contract/item.ts';
import type { Secret } from '../../../crypto/secret.ts';
import { LIMITS } from '../../../limits.ts';
import type { Library } from '../../../storage/library.ts';
import { type Container, finishingAction, type Opener, secretsIn } from '../opener.ts';
import { type Account, Allowance } from './allowance.ts';
import { ArchiveFiller } from './filler.ts';
import { passwordsFor } from './read.ts';

/** All the containers that one input or one Unlock leads to are opened with the same options. */
const accountsByRun = new WeakMap<Container['options'], Map<string, Account>>();

export const opener: Opener = {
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

async function unpack(
  container: Container,
  secrets: Secret[],
  { onlyRepairs }: { onlyRepairs: boolean },
): Promise<ArchiveFiller> {
  const { library, item, format, options } = container;
  const accounts = accountsByRun.get(options) ?? new Map<string, Account>();
  accountsByRun.set(options, accounts);
  const around = itemsAround(library, item);
  const allowance = new Allowance(library, item, around, accounts);
  const filler = new ArchiveFiller(container, allowance, onlyRepairs);
  const { report } = filler;

  if (!onlyRepairs) allowance.spend('innerArchives', 1);
  if (around.some(({ sha256 }) => sha256 === item.sha256))
    report.refuse('It holds a copy of itself, which was not unpacked again.');
  else if (around.length >= LIMITS.nesting) report.passLimit(`${LIMITS.nesting} levels of nesting`);
  else if (!onlyRepairs && allowance.left('innerArchives') < 0) report.passLimit(allowance.describe('innerArchives'));
  else await filler.fill(passwordsFor(format.mediaType, secrets));

  // A password that was given once is not kept, so reading it again without one does not lock it.
  const wasOpen = item.status !== 'locked' && library.items.childrenOf(item.id, 1).length > 0;
  if (onlyRepairs || (report.isLocked && wasOpen && !library.items.factsOf(item.id).unfinished)) return filler;
  library.write(({ writer }) => {
    writer.finishArchive(item.id, report.verdict, finishingAction(options));
    const { limitWarning } = report;
    if (limitWarning) for (const { id } of around) writer.markPartial(id, limitWarning);
  });
  return filler;
}

/** Innermost first. */
function itemsAround(library: Library, { parentId }: Item): Item[] {
  if (parentId === null) return [];
  const parent = library.items.get(parentId);
  return [parent, ...itemsAround(library, parent)];
}
