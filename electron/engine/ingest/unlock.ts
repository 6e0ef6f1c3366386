import { IntrayError } from '../../contract/failure.ts';
import type { Item } from '../../contract/item.ts';
import { withFileContent } from '../bytes/file-content.ts';
import type { Secret } from '../crypto/secret.ts';
import { folderWithin } from '../filing/arrange.ts';
import type { Library } from '../storage/library.ts';
import type { IngestJob } from './pipeline.ts';
import { decrypt, type ReceiveOptions } from './sources/receive.ts';
import { Spooler } from './sources/spooled-bytes.ts';

export interface Secrets {
  secret?: Secret;
  /** Tried on each blob that is stored locked. A blob that none opens stays so. */
  rememberedSecrets?: Secret[];
}

/** The plaintext becomes a child of the blob, which stays as it is. */
export function unlockJob(
  library: Library,
  blob: Item,
  secret: Secret,
  options: ReceiveOptions,
): Omit<IngestJob, 'report'> {
  const { items } = library;
  return {
    destination: {
      parentId: blob.id,
      currentFolder: () => folderWithin(items.get(blob.id)),
      findEarlier: (sha256) => items.childrenOf(blob.id).filter((child) => child.sha256 === sha256),
    },
    folder: folderWithin(blob),
    depth: library.items.depthBelow(blob),
    receive: async ({ spillFolder }) =>
      withFileContent(library.fileOf(blob), (content) =>
        decrypt({ label: blob.name, name: blob.name, content }, secret, new Spooler(spillFolder), options),
      ),
  };
}

/** A blob with no header or telling name is stored as an unknown file, and one opened before may be opened again. */
export function checkUnlockable(library: Library, item: Item): void {
  const mayBeBlob =
    item.status === 'locked' ||
    item.mediaType === 'application/octet-stream' ||
    library.items.childrenOf(item.id).length > 0;
  if (item.kind === 'file' && mayBeBlob) return;
  const message = `${item.name} is not an encrypted blob. "intray list --all" marks those that are locked.`;
  throw new IntrayError('refused', message);
}

/**
 * The secret that opens a blob, preferring one whose result can be verified. A password fits about one strange blob
 * in thirty by chance, so a remembered one counts only with a verified result.
 */
export async function fittingSecret(
  library: Library,
  blob: Item,
  { secret: given, rememberedSecrets = [] }: Secrets,
): Promise<Secret | undefined> {
  return withFileContent(library.fileOf(blob), async (content) => {
    const { openBlob } = await import('../crypto/open-blob.ts');
    let plausible: Secret | undefined;
    for (const secret of given ? [given, ...rememberedSecrets] : rememberedSecrets) {
      const plaintext = await openBlob({ label: blob.name, content }, secret).catch(() => undefined);
      if (plaintext?.verified) return secret;
      if (plaintext && (secret === given || secret.kind === 'key')) plausible ??= secret;
    }
    return plausible;
  });
}
