import type { Content } from '../../bytes/content.ts';
import { isBlob } from '../../crypto/blob-signs.ts';
import type { Format } from '../../formats/format.ts';

const BLOB = 'It is encrypted. Unlock it with its password or key.';

/** The warning of a file that is stored as locked, and undefined for any other. An opener in `containers/` opens it. */
export async function lockOf(name: string, content: Content, format: Format): Promise<string | undefined> {
  return (await isBlob(name, content, format)) ? BLOB : undefined;
}
