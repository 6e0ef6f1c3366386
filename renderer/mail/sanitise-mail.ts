import createPurifier, { type WindowLike } from 'dompurify';
import { isOpenableLink, itemUrl } from '../../electron/contract/addresses.ts';

const FORBIDDEN_TAGS = ['form', 'input', 'button', 'select', 'textarea', 'dialog', 'audio', 'video', 'source', 'track'];
const BODY_COLOURS = ['text', 'link', 'vlink'];
const CID_IN_STYLE = /url\(\s*["']?(cid:[^"'()\s]+)["']?\s*\)/gi;
const THEME_QUERY = /\(\s*prefers-color-scheme\s*:\s*(dark|light)\s*\)/gi;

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

  function withPictures(css: string): string {
    return css.replace(CID_IN_STYLE, (whole, address: string) => {
      const id = itemIds.get(normalised(address));
      return id ? `url(${itemUrl(id)})` : whole;
    });
  }

  // DOMPurify drops an element whose content might be read as markup, and Word puts comments everywhere.
  purifier.addHook('beforeSanitizeElements', (node) => {
    if (node.nodeName === 'STYLE') node.textContent = withPictures(inertStyles(node.textContent ?? ''));
    // A form's fields can stand in for its properties, so it is left to DOMPurify.
    else if (Object.prototype.toString.call(node) !== '[object HTMLFormElement]') removeComments(node);
  });

  purifier.addHook('afterSanitizeAttributes', (element) => {
    const style = element.getAttribute('style');
    if (style) element.setAttribute('style', withPictures(style));
    for (const name of ['src', 'background']) {
      const address = element.getAttribute(name);
      if (address === null || /^data:image\//i.test(address)) continue;
      const id = itemIds.get(normalised(address));
      if (id) element.setAttribute(name, itemUrl(id));
      else element.removeAttribute(name);
      if (!id && /^(https?:)?\/\//i.test(address)) blockedImages += 1;
    }
    if (element.localName === 'img') keepShape(element as HTMLImageElement);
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
    ADD_ATTR: BODY_COLOURS,
    ADD_FORBID_CONTENTS: ['xml'],
    WHOLE_DOCUMENT: true,
    RETURN_DOM: true,
  });
  return { root, blockedImages };
}

/**
 * A stylesheet without a single `<`, so that it stays a stylesheet even if it is written out and parsed again. Its rules
 * for a dark theme never apply, since they would meet white paper.
 */
function inertStyles(css: string): string {
  return css
    .replace(/<!--|-->|<!\[CDATA\[|\]\]>/g, ' ')
    .replaceAll('<', '\\3c ')
    .replace(THEME_QUERY, (_, theme: string) => (/dark/i.test(theme) ? '(max-width: 0)' : '(min-width: 0)'));
}

/** A picture that is narrowed to fit gets lower too. Its own shape will not do, since a spacer is stretched. */
function keepShape(picture: HTMLImageElement): void {
  const [width, height] = ['width', 'height'].map((name) => Number(picture.getAttribute(name)));
  if (!width || !height || (picture.style.height && !/\d/.test(picture.style.width))) return;
  picture.style.aspectRatio = `${width} / ${height}`;
  picture.style.height = 'auto';
}

function removeComments(parent: Node): void {
  for (const child of [...parent.childNodes]) if (child.nodeType === Node.COMMENT_NODE) child.remove();
}

function normalised(reference: string): string {
  const bare = reference.trim().replace(/^cid:/i, '');
  try {
    return decodeURIComponent(bare).toLowerCase();
  } catch {
    return bare.toLowerCase();
  }
}
