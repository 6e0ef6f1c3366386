import { htmlToText } from './html-to-text.ts';

/** A soft hyphen does not part words. */
const WORD = /[\p{L}\p{N}\u00ad]+/gu;

/**
 * The lines of an HTML body that have a word which its plain twin lacks, as when that only says "Please view this as
 * HTML". Whole lines, so that phrases are found too. Undefined if there is none.
 */
export function htmlOnlyText(plain: string, html: string): string | undefined {
  return linesBeyond(plain, htmlToText(html));
}

/** The same for a body that is text already. */
export function linesBeyond(plain: string, fuller: string): string | undefined {
  const known = new Set(plain.match(WORD));
  const lines = fuller.split('\n');
  return lines.filter((line) => line.match(WORD)?.some((word) => !known.has(word))).join('\n') || undefined;
}
