import { codeOf, IntrayError } from '../../../contract/failure.ts';
import type { Item } from '../../../contract/item.ts';
import { withFileContent } from '../../bytes/file-content.ts';
import { openDocument, type PlainDocument } from '../../crypto/documents/open-document.ts';
import { protectionOf } from '../../crypto/documents/signs.ts';
import type { Secret } from '../../crypto/secret.ts';
import { recognise } from '../../formats/recognise.ts';
import type { Library } from '../../storage/library.ts';
import type { Committed } from '../commit/committer.ts';
import { checkHash } from '../sources/receive.ts';
import { readMessage } from '../unpack/read-message.ts';
import { decryptedMail, type NamedBytes } from './decrypted-mail.ts';
import { type Container, type Opener, secretsIn } from './opener.ts';
import { storePlainCopy } from './plain-copy.ts';

const STAYS_LOCKED = /^(wrong-key|damaged|refused)$/;

/** PDF and Office files with a password, and S/MIME. A message is opened by way of its encrypted part. */
export const opener: Opener = {
  async open(container) {
    try {
      await unlockWith(container, secretsIn(container.options));
      return true;
    } catch (error) {
      if (STAYS_LOCKED.test(codeOf(error))) return false;
      throw error;
    }
  },
  unlock: (container, secret) => unlockWith(container, [secret]),
};

async function unlockWith(container: Container, secrets: Secret[]): Promise<Committed> {
  const { library, item: given, options } = container;
  const item = given.kind === 'message' ? encryptedPartOf(library, given) : given;
  const { protection, plain } = await withFileContent(library.fileOf(item), async (content) => {
    const protection = await protectionOf(content, await recognise(content, item));
    if (!protection) throw notEncrypted(given);
    return {
      protection,
      plain: await openDocument({ label: given.name, content, protection }, secrets, options.signal),
    };
  });
  const { bytes, ...names } =
    protection === 'smime' ? await named(library, item, plain) : { ...plain, name: item.name };
  // Beside the original it needs another name, and a counter would not tell the two apart.
  const fileName = names.name === item.name ? item.name.replace(/(\.\w+)?$/, ' (unlocked)$1') : undefined;
  return storePlainCopy({ ...container, item }, async (_, spooler) => {
    const spooled = await spooler.spool(bytes);
    checkHash(given.name, spooled, options.sha256);
    return { ...names, fileName, spooled };
  });
}

/** The innermost, since what is encrypted may have been signed again. */
function encryptedPartOf(library: Library, message: Item): Item {
  const part = library.items.childrenOf(message.id).findLast(({ mediaType }) => mediaType.includes('pkcs7-mime'));
  if (!part) throw notEncrypted(message);
  return part;
}

function notEncrypted({ name }: Item): IntrayError {
  return new IntrayError('refused', `${name} has no encrypted part. If that is in the trash, restore it first.`);
}

async function named(library: Library, part: Item, { bytes }: PlainDocument): Promise<NamedBytes> {
  const parent = part.parentId === null ? undefined : library.items.get(part.parentId);
  const envelope =
    parent?.kind === 'message'
      ? await withFileContent(library.fileOf(parent), (content) =>
          readMessage(content, parent, { envelopeSuffices: true }),
        )
      : undefined;
  return decryptedMail(bytes, part.name, parent && envelope && { name: parent.name, envelope });
}
