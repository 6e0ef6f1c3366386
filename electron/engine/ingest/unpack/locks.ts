import type { Content } from '../../bytes/content.ts';
import { isBlob } from '../../crypto/blob-signs.ts';
import { OTHER_CIPHER_HEAD_BYTES, otherCipherOf } from '../../crypto/other-ciphers.ts';
import type { Format } from '../../formats/format.ts';

/** Why a file cannot be read as it is. An opener in `containers/` opens a locked one; nothing opens a partial one. */
export interface Lock {
  status: 'locked' | 'partial';
  warning: string;
}

const BLOB: Lock = { status: 'locked', warning: 'It is encrypted. Unlock it with its password or key.' };

/** Undefined for a file that needs no key. */
export async function lockOf(name: string, content: Content, format: Format): Promise<Lock | undefined> {
  const other = format.kind === 'file' && otherCipherOf(await content.read(0, OTHER_CIPHER_HEAD_BYTES));
  if (other) {
    const warning = `It is encrypted with ${other.name}, which Intray does not open. Decrypt it with ${other.program}, and add the result.`;
    return { status: 'partial', warning };
  }
  return (await isBlob(name, content, format)) ? BLOB : undefined;
}
