/** Property types, from MS-OXCDATA. */
export const TYPE = {
  short: 0x0002,
  integer: 0x0003,
  double: 0x0005,
  currency: 0x0006,
  boolean: 0x000b,
  object: 0x000d,
  ansi: 0x001e,
  unicode: 0x001f,
  time: 0x0040,
  guid: 0x0048,
  binary: 0x0102,
} as const;

/** Added to a type when the property holds a list. */
export const MULTIPLE = 0x1000;

const FIXED_BYTES: Record<number, number> = {
  2: 2,
  3: 4,
  4: 4,
  5: 8,
  6: 8,
  7: 8,
  10: 4,
  11: 2,
  20: 8,
  64: 8,
  72: 16,
};

/** The size of one value of a type, where all its values have the same. */
export function fixedBytes(type: number): number | undefined {
  return FIXED_BYTES[type & ~MULTIPLE];
}

/** Zero for a type that is not text. */
export function characterBytes(type: number): number {
  const single = type & ~MULTIPLE;
  return single === TYPE.unicode ? 2 : Number(single === TYPE.ansi);
}

/** Property ids, from MS-OXPROPS. */
export const ID = {
  messageClass: 0x001a,
  subject: 0x0037,
  submitTime: 0x0039,
  representedName: 0x0042,
  startDate: 0x0060,
  endDate: 0x0061,
  representedAddress: 0x0065,
  conversationTopic: 0x0070,
  conversationIndex: 0x0071,
  transportHeaders: 0x007d,
  recipientType: 0x0c15,
  senderName: 0x0c1a,
  senderAddress: 0x0c1f,
  displayBcc: 0x0e02,
  displayCc: 0x0e03,
  displayTo: 0x0e04,
  deliveryTime: 0x0e06,
  normalizedSubject: 0x0e1d,
  body: 0x1000,
  compressedRtf: 0x1009,
  html: 0x1013,
  messageId: 0x1035,
  references: 0x1039,
  inReplyTo: 0x1042,
  displayName: 0x3001,
  address: 0x3003,
  storeSupportMask: 0x340d,
  attachData: 0x3701,
  attachExtension: 0x3703,
  attachShortName: 0x3704,
  attachMethod: 0x3705,
  attachLongName: 0x3707,
  attachShortPath: 0x3708,
  renderingPosition: 0x370b,
  attachLongPath: 0x370d,
  attachMediaType: 0x370e,
  attachContentId: 0x3712,
  attachContentLocation: 0x3713,
  attachCharset: 0x371b,
  smtpAddress: 0x39fe,
  internetCodePage: 0x3fde,
  locale: 0x3ff1,
  codePage: 0x3ffd,
  senderSmtpAddress: 0x5d01,
  representedSmtpAddress: 0x5d02,
  attachHidden: 0x7ffe,
} as const;

/** From here up an id means nothing without the file's own table of names. */
export const FIRST_NAMED_ID = 0x8000;

export const ATTACH_METHOD = {
  byValue: 1,
  byReference: 2,
  byReferenceResolved: 3,
  byReferenceOnly: 4,
  message: 5,
  ole: 6,
  web: 7,
} as const;

/** A GUID in its usual notation becomes the hexadecimal of its bytes as stored. */
export function guid(text: string): string {
  const swapped = (group: string): string => Buffer.from(group, 'hex').reverse().toString('hex');
  return text.split('-').reduce((hex, group, index) => hex + (index < 3 ? swapped(group) : group), '');
}

export const PROPERTY_SET = {
  mapi: guid('00020328-0000-0000-c000-000000000046'),
  publicStrings: guid('00020329-0000-0000-c000-000000000046'),
  appointment: guid('00062002-0000-0000-c000-000000000046'),
  task: guid('00062003-0000-0000-c000-000000000046'),
  address: guid('00062004-0000-0000-c000-000000000046'),
  common: guid('00062008-0000-0000-c000-000000000046'),
  log: guid('0006200a-0000-0000-c000-000000000046'),
  note: guid('0006200e-0000-0000-c000-000000000046'),
} as const;
