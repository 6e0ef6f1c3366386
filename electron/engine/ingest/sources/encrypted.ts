import type { Content } from '../../bytes/content.ts';
import { isEncryptedBlob } from '../../crypto/blob-signs.ts';
import type { Format } from '../../formats/format.ts';

/** Whether the content shows that it is not ciphertext, whatever it is called. */
export function isPlain(format: Format): boolean {
  return format.kind !== 'file' || format.certain;
}

export async function isBlob(name: string, content: Content, format: Format): Promise<boolean> {
  // A real PDF named .enc is no blob, but text may be ciphertext in base64.
  const nameCounts = !isPlain(format) || format.mediaType.startsWith('text/');
  return isEncryptedBlob(nameCounts ? name : '', content);
}
