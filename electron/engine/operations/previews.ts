import { storedTextOf } from '../catalogue/search/indexing.ts';
import { LIMITS } from '../limits.ts';
import { decodeStoredText } from '../text/stored-text.ts';
import type { Handlers } from './context.ts';

/** As much as search reads, so that every hit can be shown. */
const PREVIEW_LENGTH = LIMITS.textCharacters;
/** The page has to lay out all of it at once. */
const HTML_LENGTH = 1_000_000;
const TEXT_TYPE = /^text\/(?!rtf)|[/+](json|xml|yaml|sql)$/;

export const handlers = {
  async 'preview-text'(id, { library }) {
    const item = library.items.get(id);
    if (item.mediaType === 'application/rtf' && item.status !== 'locked') {
      const { html, cut } = await (await import('../text/stored-rtf.ts')).rtfFileAsHtml(library.fileOf(item));
      if (html) return { form: 'html', text: html, cut };
    }
    if (!TEXT_TYPE.test(item.mediaType) && item.kind !== 'link') {
      const text = storedTextOf(library.catalogue, id, PREVIEW_LENGTH);
      return text?.trim() ? { form: 'extract', text, cut: text.length >= PREVIEW_LENGTH } : null;
    }
    const form = item.mediaType.includes('html') ? 'html' : 'plain';
    return { form, ...(await decodeStoredText(library, item, form === 'html' ? HTML_LENGTH : PREVIEW_LENGTH)) };
  },
} satisfies Partial<Handlers>;
