import createPurifier, { type WindowLike } from 'dompurify';
import { isOpenableLink, itemUrl } from '../../electron/contract/addresses.ts';

const FORBIDDEN_TAGS = ['form', 'input', 'button', 'select', 'textarea', 'dialog', 'audio', 'video', 'source', 'track'];

export interface SafeMail {
  root: Node | null;
  blockedImages: number;
}

/**
 * Leaves only markup that shows something without fetching or running anything. Addresses inside styles remain, and
 * the frame's policy stops those.
 */
export function sanitiseMail(frame: Window, html: string, references: [string, string][]): SafeMail {
  // Parsing in the frame's own window puts it under the frame's policy, which allows a message's styles.
  const purifier = createPurifier(frame as unknown as WindowLike);
  const itemIds = new Map(references.map(([reference, id]) => [normalised(reference), id]));
  let blockedImages = 0;

  purifier.addHook('afterSanitizeAttributes', (element) => {
    for (const name of ['src', 'background']) {
      const address = element.getAttribute(name);
      if (address === null || /^data:image\//i.test(address)) continue;
      const id = itemIds.get(normalised(address));
      if (id) element.setAttribute(name, itemUrl(id));
      else element.removeAttribute(name);
      if (!id && /^(https?:)?\/\//i.test(address)) blockedImages += 1;
    }
    const link = element.getAttribute('href');
    if (link === null) return;
    // The tooltip shows where a link really leads.
    if (isOpenableLink(link)) element.setAttribute('title', new URL(link).href);
    else element.removeAttribute('href');
  });

  const root = purifier.sanitize(html, {
    USE_PROFILES: { html: true },
    FORBID_TAGS: FORBIDDEN_TAGS,
    FORBID_ATTR: ['srcset', 'autofocus', 'contenteditable', 'download'],
    WHOLE_DOCUMENT: true,
    RETURN_DOM: true,
  });
  return { root, blockedImages };
}

function normalised(reference: string): string {
  const bare = reference.trim().replace(/^cid:/i, '');
  try {
    return decodeURIComponent(bare).toLowerCase();
  } catch {
    return bare.toLowerCase();
  }
}
