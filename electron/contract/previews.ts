import { isPreviewedImage } from './addresses.ts';
import { isCardFile } from './card.ts';

const KINDS = {
  pdf: /^application\/pdf$/,
  tiff: /^image\/tiff(-fx)?$/,
  word: /wordprocessingml|ms-word\..*macroenabled/i,
  workbook: /spreadsheetml|ms-excel|opendocument\.spreadsheet/,
  csv: /^text\/(csv|tab-separated-values)$/,
};

export type PreviewKind = keyof typeof KINDS | 'image' | 'card' | 'text';

/** A file of no other kind is shown as its text, if it has any. */
export function previewKindOf(mediaType: string): PreviewKind {
  if (isPreviewedImage(mediaType)) return 'image';
  if (isCardFile(mediaType)) return 'card';
  return (Object.keys(KINDS) as (keyof typeof KINDS)[]).find((kind) => KINDS[kind].test(mediaType)) ?? 'text';
}

/** The page gets the bytes of these alone. The engine decodes text for it. */
export function isServedToPage(mediaType: string): boolean {
  return !['csv', 'card', 'text'].includes(previewKindOf(mediaType));
}
