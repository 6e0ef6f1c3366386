import type { Part } from './format.ts';

const LINK_FILE = /\.(url|website|webloc)$/i;

/** A link that is dragged from a browser arrives as a file such as `Contract.pdf.url`, which looks like the document. */
export function webLinkWarnings(name: string): string[] {
  return LINK_FILE.test(name)
    ? ['Only the link was stored, not the document or page that it points to. Download that, and add the download.']
    : [];
}

/**
 * Only a web address becomes an internet shortcut. A path is kept as text, because Windows contacts the server that
 * a shortcut names, with the user's credentials.
 */
export function linkPart(name: string, target: string): Part {
  const oneLine = target.replace(/\p{Cc}/gu, '').trim();
  const isWeb = /^https?:\/\//i.test(oneLine) && URL.canParse(oneLine);
  const label = name || oneLine.split(/[?#]/)[0]?.split(/[\\/]/).at(-1) || 'link';
  const where = oneLine ? `at ${oneLine}` : 'and the message does not say where';
  const note = `The content of "${label}" lives elsewhere, ${where}. Only the link is stored; nothing was fetched.`;
  return {
    name: `${label}.${isWeb ? 'url' : 'txt'}`,
    mediaType: isWeb ? 'application/x-mswinurl' : 'text/plain',
    isLink: true,
    warnings: [note],
    bytes: Buffer.from(isWeb ? `[InternetShortcut]\r\nURL=${new URL(oneLine).href}\r\n` : `${note}\r\n`),
  };
}
