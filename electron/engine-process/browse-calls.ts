import type { ItemDetails, Overview, TextPreview } from '../contract/details.ts';
import { messageOf } from '../contract/failure.ts';
import type { Item } from '../contract/item.ts';
import type { Search } from '../contract/search.ts';
import { openFileContent } from '../engine/bytes/file-content.ts';
import { storedTextOf } from '../engine/catalogue/search/passages.ts';
import { listSenders, searchIds, searchItems } from '../engine/catalogue/search/search.ts';
import { readStoredMessage } from '../engine/ingest/unpack/read-message.ts';
import type { Library } from '../engine/storage/library.ts';
import type { CallHandlers } from './call-context.ts';

const LISTED_CHILDREN = 200;
const LISTED_SENDERS = 1000;
const PREVIEW_LENGTH = 200_000;
const TEXT_TYPE = /^text\/(?!rtf)|[/+](json|xml|yaml|sql)$/;

/** Calls that only read. */
export function browseCalls(library: Library) {
  return {
    overview: () => overview(library),
    search: (search) => searchItems(library.catalogue, search),
    'search-ids': (search) => searchIds(library.catalogue, search),
    senders: () => listSenders(library.catalogue).slice(0, LISTED_SENDERS),
    details: (id) => details(library, id),
    async 'preview-message'(id) {
      const { message, references } = await readStoredMessage(library, id);
      return { message, references: references.map(({ reference, itemId }) => [reference, itemId]) };
    },
    'preview-text': (id) => previewText(library, library.items.get(id)),
    'locked-ids': () => library.items.locked().map(({ id }) => id),
    file(id) {
      const item = library.items.get(id);
      return { path: library.fileOf(item), mediaType: item.mediaType };
    },
  } satisfies Partial<CallHandlers>;
}

function overview(library: Library): Overview {
  const count = (view: Search['view']): number =>
    searchItems(library.catalogue, { text: '', view, sort: 'added', descending: true, offset: 0, limit: 1 }).total;
  const isEmpty = library.items.isEmpty;
  return { isEmpty, attention: count('attention'), trash: count('trash') };
}

function details(library: Library, id: string): ItemDetails | null {
  const item = library.items.find(id);
  if (!item) return null;
  return {
    item,
    parent: item.parentId === null ? null : library.items.get(item.parentId),
    children: library.items.childrenOf(id, LISTED_CHILDREN),
    childCount: library.items.childCount(id, { withInline: true }),
    trashed: library.items.trashedWith(id) !== null,
    problem: problemWith(library, item),
  };
}

function problemWith(library: Library, item: Item): string | null {
  try {
    library.fileOf(item);
    return null;
  } catch (error) {
    return messageOf(error);
  }
}

async function previewText(library: Library, item: Item): Promise<TextPreview | null> {
  if (!TEXT_TYPE.test(item.mediaType) && item.kind !== 'link') {
    const text = storedTextOf(library.catalogue, item.id, PREVIEW_LENGTH);
    return text?.trim() ? { form: 'extract', text, cut: text.length >= PREVIEW_LENGTH } : null;
  }
  const { decodeTextFile } = await import('../engine/text/decode-file.ts');
  const content = await openFileContent(library.fileOf(item));
  const start = await content.read(0, PREVIEW_LENGTH).finally(() => content.close());
  const form = item.mediaType.includes('html') ? 'html' : 'plain';
  return { form, text: decodeTextFile(start), cut: content.size > start.length };
}
