import { isPreviewedImage } from './addresses.ts';
import { type Card, isCardFile } from './card.ts';
import type { Item, Message } from './item.ts';

export interface MessagePreview {
  message: Message;
  /** Each content id or location that the body may refer to, with the id of that item. */
  references: [string, string][];
  /** What it is, if that is a meeting, a contact or a task, and the invitations that it carries. */
  cards: Card[];
  /** The signature is not checked. */
  isSigned: boolean;
}

export interface TextPreview {
  /** An extract is the text read out of a document, without its layout. */
  form: 'plain' | 'html' | 'extract';
  text: string;
  cut: boolean;
}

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

/** Mail, and the files that are shown as pages or as a picture. */
export function isPrintable({ kind, mediaType }: Pick<Item, 'kind' | 'mediaType'>): boolean {
  return kind === 'message' || ['pdf', 'tiff', 'image'].includes(previewKindOf(mediaType));
}

/** For a body that is shown as plain text. Rich text places its pictures by position, which that does not keep. */
export function inlinePicturesIn(parts: Item[]): Item[] {
  return parts.filter(({ inline, mediaType }) => inline && isPreviewedImage(mediaType));
}
