// Apart from the schemas, so that the command line starts without those.

/** Every attachment is of just one. `message` is mail that was attached to mail. */
export const ATTACHMENT_TYPES = [
  'pdf',
  'document',
  'spreadsheet',
  'presentation',
  'image',
  'archive',
  'text',
  'message',
  'other',
] as const;
export type AttachmentType = (typeof ATTACHMENT_TYPES)[number];

export const TYPE_LABELS: Record<AttachmentType, string> = {
  pdf: 'PDF',
  document: 'Documents',
  spreadsheet: 'Spreadsheets',
  presentation: 'Presentations',
  image: 'Images',
  archive: 'Archives',
  text: 'Text',
  message: 'Attached mail',
  other: 'Other',
};

/** What a pattern can hold in braces. */
export const PATTERN_FIELDS = ['date', 'year', 'month', 'sender', 'domain', 'subject', 'name'] as const;
