import type { Item } from '../../contract/item.ts';
import { withFileContent } from '../bytes/file-content.ts';
import type { Library } from '../storage/library.ts';
import { decodeTextFile } from './decode-file.ts';
import { charsetAsSent, type Enclosure } from './sent-charsets.ts';

/** Decodes a stored text file, or its first `mostBytes`, just as search reads it. */
export function decodeStoredText(
  library: Library,
  item: Item,
  mostBytes: number,
): Promise<{ text: string; cut: boolean }> {
  return withFileContent(library.fileOf(item), async (content) => {
    const bytes = await content.read(0, mostBytes);
    const { text } = await decodeTextFile(bytes, () => charsetAsSent(enclosureOf(library, item)));
    const cut = content.size > mostBytes;
    return { text: cut ? text.replace(/\ufffd$/, '') : text, cut };
  });
}

/** Undefined unless the item is attached to a message. */
export function enclosureOf(library: Library, { parentId, sha256 }: Item): Enclosure | undefined {
  const parent = parentId === null ? undefined : library.items.find(parentId);
  if (parent?.kind !== 'message') return undefined;
  return { sha256, message: { path: library.locationOf(parent), name: parent.name, sha256: parent.sha256 } };
}
