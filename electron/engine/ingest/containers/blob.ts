import { codeOf } from '../../../contract/failure.ts';
import { withFileContent } from '../../bytes/file-content.ts';
import { openBlob } from '../../crypto/open-blob.ts';
import type { Secret } from '../../crypto/secret.ts';
import type { Committed } from '../commit/committer.ts';
import { decrypt } from '../sources/receive.ts';
import { type Container, type Opener, secretsIn } from './opener.ts';
import { storePlainCopy } from './plain-copy.ts';

export const opener: Opener = {
  async open(container) {
    const secret = await fittingSecret(container);
    if (!secret) return false;
    try {
      await unlock(container, secret);
      return true;
    } catch (error) {
      // Damage may show only at its end. It stays locked, and Unlock says why.
      if (codeOf(error) === 'damaged') return false;
      throw error;
    }
  },
  unlock,
};

function unlock(container: Container, secret: Secret): Promise<Committed> {
  const { name } = container.item;
  return storePlainCopy(container, (content, spooler) =>
    decrypt({ label: name, name, content }, secret, spooler, container.options),
  );
}

/**
 * The secret that opens a blob, preferring one whose result can be verified. A password fits about one strange blob
 * in thirty by chance, so a remembered one counts only with a verified result. So does any secret for a
 * blob that has a result already.
 */
function fittingSecret({ library, item, damagedIds, options }: Container): Promise<Secret | undefined> {
  const { name } = item;
  return withFileContent(library.fileOf(item), async (content) => {
    let plausible: Secret | undefined;
    for (const secret of secretsIn(options)) {
      const plaintext = await openBlob({ label: name, name, content }, secret).catch(() => undefined);
      if (plaintext?.verified) return secret;
      if (plaintext && (secret === options.secret || secret.kind === 'key')) plausible ??= secret;
    }
    return item.status === 'locked' || damagedIds.size > 0 ? plausible : undefined;
  });
}
