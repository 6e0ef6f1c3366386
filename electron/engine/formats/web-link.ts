const LINK_FILE = /\.(url|website|webloc)$/i;

/** A link that is dragged from a browser arrives as a file such as `Contract.pdf.url`, which looks like the document. */
export function webLinkWarnings(name: string): string[] {
  return LINK_FILE.test(name)
    ? ['Only the link was stored, not the document or page that it points to. Download that, and add the download.']
    : [];
}
