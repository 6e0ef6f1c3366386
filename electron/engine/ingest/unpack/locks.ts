import type { Item } from '../../../contract/item.ts';
import type { Content } from '../../bytes/content.ts';
import { isBlob } from '../../crypto/blob-signs.ts';
import { protectionOf } from '../../crypto/documents/signs.ts';
import { OTHER_CIPHER_HEAD_BYTES, otherCipherOf } from '../../crypto/other-ciphers.ts';
import { type Format, PROTECTED_MAIL } from '../../formats/format.ts';

/** Why a file cannot be read as it is. An opener in `containers/` opens a locked one; nothing opens a partial one. */
export interface Lock {
  status: 'locked' | 'partial';
  warning: string;
}

const BLOB: Lock = { status: 'locked', warning: 'It is encrypted. Unlock it with its password or key.' };
const PASSWORD: Lock = { status: 'locked', warning: 'It is protected by a password. Unlock it to read and search it.' };
const SMIME: Lock = { status: 'locked', warning: PROTECTED_MAIL.encrypted };
const RIGHTS: Lock = {
  status: 'partial',
  warning: 'It is rights-protected, so it cannot be read here. Open it in Office, signed in as one of its readers.',
};

type Verdict = Pick<Item, 'status' | 'warnings'>;

/** Undefined for a file that needs no key. */
export async function lockOf(name: string, content: Content, format: Format): Promise<Lock | undefined> {
  const other = format.kind === 'file' && otherCipherOf(await content.read(0, OTHER_CIPHER_HEAD_BYTES));
  if (other) {
    const warning = `It is encrypted with ${other.name}, which Intray does not open. Decrypt it with ${other.program}, and add the result.`;
    return { status: 'partial', warning };
  }
  if (await isBlob(name, content, format)) return BLOB;
  const protection = await protectionOf(content, format);
  if (protection === 'pdf' || protection === 'office') return passwordLockOf(content, protection);
  return protection && { smime: SMIME, rights: RIGHTS }[protection];
}

/** Many are encrypted only to bar printing or changes, and open without a password. */
async function passwordLockOf(content: Content, kind: 'pdf' | 'office'): Promise<Lock | undefined> {
  const { runDecryption } = await import('../../crypto/documents/decrypt-thread.ts');
  const reply = await runDecryption(content, { kind, passwords: [], keys: [] });
  if (reply.outcome === 'wrong-key') return PASSWORD;
  // A damaged PDF need not be encrypted at all.
  if (!('cause' in reply) || (kind === 'pdf' && reply.outcome === 'damaged')) return undefined;
  return {
    status: 'partial',
    warning: `It is encrypted, and cannot be opened here: ${reply.cause}. It is kept whole.`,
  };
}

/** People unlock a message, not the part that holds its body. So the message takes over that part's lock. */
export function takeOverLock(message: Verdict, parts: Verdict[]): void {
  const part = parts.find(({ warnings }) => warnings.includes(SMIME.warning));
  if (!part || message.warnings.some((warning) => warning !== SMIME.warning) || message.status !== 'partial') return;
  message.status = 'locked';
  part.status = 'ok';
  part.warnings = part.warnings.filter((warning) => warning !== SMIME.warning);
}
