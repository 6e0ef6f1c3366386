// Names follow Windows rules on every system, because libraries get copied.

export const MAX_PATH_LENGTH = 200;
const MAX_NAME_BYTES = 255;
const FALLBACK_NAME = 'Untitled';

const PLAIN_ASCII = /^[ -~]*$/;
const INVISIBLE = /[\p{Bidi_Control}\ufeff]/gu;
const CONTROL_OR_BREAK = /[\p{Cc}\u2028\u2029]+/gu;
const RESERVED = /[<>:/\\|?*\p{Cs}\ufffe\uffff]/gu;
const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)/i;

export interface NameOptions {
  /** In UTF-16 units, as Windows counts. */
  maxLength: number;
  /** 2 gives `a (2).pdf`. */
  counter?: number;
  /** A folder's name has no extension to keep. */
  isFolder?: boolean;
}

/** The nearest thing to `given` that any file system takes as one path component. */
export function safeName(given: string, { maxLength, counter = 1, isFolder = false }: NameOptions): string {
  const name = cleaned(given) || FALLBACK_NAME;
  const extension = isFolder ? '' : extensionOf(name);
  const ending = (counter > 1 ? ` (${counter})` : '') + extension;
  const fitted = (stem: string): string =>
    shortened(stem, maxLength - ending.length, MAX_NAME_BYTES - Buffer.byteLength(ending)) + ending;

  const result = fitted(name.slice(0, name.length - extension.length));
  return DEVICE.test(result) ? fitted(`_${result.slice(0, result.length - ending.length)}`) : result;
}

/** With its dot; `.tar.gz` counts as one, and `.profile` as none. */
export function extensionOf(name: string): string {
  // Not a constant: making this pattern would slow the start of every command.
  const match = /(\.tar)?\.[\p{L}\p{N}_~+-]{1,16}$/iu.exec(name);
  return match && match.index > 0 ? match[0] : '';
}

export function stemOf(name: string): string {
  return name.slice(0, name.length - extensionOf(name).length);
}

function cleaned(name: string): string {
  return trimEnding(
    name
      .replace(INVISIBLE, '')
      .replace(CONTROL_OR_BREAK, ' ')
      .replaceAll(': ', ' ')
      .replaceAll('"', "'")
      .replace(RESERVED, '_')
      .normalize('NFC')
      .trimStart(),
  );
}

function trimEnding(name: string): string {
  let end = name.length;
  while (end > 0 && /[.\s]/.test(name.charAt(end - 1))) end -= 1;
  return name.slice(0, end);
}

let graphemes: Intl.Segmenter | undefined;

function shortened(stem: string, maxLength: number, maxBytes: number): string {
  if (stem.length <= maxLength && Buffer.byteLength(stem) <= maxBytes) return stem;
  // Loading the segmenter takes longer than storing a message.
  if (PLAIN_ASCII.test(stem)) return trimEnding(stem.slice(0, Math.min(maxLength, maxBytes))) || '_';
  graphemes ??= new Intl.Segmenter();
  // Two units past the limit are enough to tell whether a character runs across it.
  const candidates = graphemes.segment(stem.slice(0, maxLength + 2));
  let end = Math.min(maxLength, stem.length);
  while (Buffer.byteLength(stem.slice(0, end)) > maxBytes) end -= 1;
  return trimEnding(stem.slice(0, candidates.containing(end)?.index ?? end)) || '_';
}
