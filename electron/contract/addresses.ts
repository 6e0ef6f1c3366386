export const SCHEME = 'intray';
export const PAGE_ORIGIN = `${SCHEME}://app`;
/** An origin of their own keeps stored files from ever counting as part of the page. */
export const ITEM_ORIGIN = `${SCHEME}://item`;
export const PAGE_URL = `${PAGE_ORIGIN}/index.html`;
export const SHELF_URL = `${PAGE_ORIGIN}/shelf.html`;
/** A hidden page without the bridge, which lays out what is printed. */
export const PRINT_URL = `${PAGE_ORIGIN}/print.html`;
/** An empty document, under a stricter policy than the page's, that mail and documents are shown in. */
export const MAIL_FRAME_URL = `${PAGE_ORIGIN}/mail-frame`;
const READER_ADDRESS = new RegExp(`^${SCHEME}://reader-[\\da-f-]+/`);

const PREVIEWED_IMAGES = /^image\/(png|jpeg|gif|webp|avif|bmp|svg\+xml|x-icon|vnd\.microsoft\.icon)$/;

export function itemUrl(id: string): string {
  return `${ITEM_ORIGIN}/${id}`;
}

/** The hidden frame that parses one file. Each has an origin of its own, and so gets a process of its own. */
export function readerUrl(uuid: string): string {
  return `${SCHEME}://reader-${uuid}/reader.html`;
}

export function isInReader(url: string): boolean {
  return READER_ADDRESS.test(url);
}

export function isPreviewedImage(mediaType: string): boolean {
  return PREVIEWED_IMAGES.test(mediaType);
}

export function isOpenableLink(url: string): boolean {
  return URL.canParse(url) && ['http:', 'https:', 'mailto:'].includes(new URL(url).protocol);
}
