/** What each kind of card is called. */
export const CARD_WORDS = {
  appointment: 'Appointment',
  invitation: 'Invitation',
  cancellation: 'Cancelled meeting',
  accepted: 'Meeting accepted',
  declined: 'Meeting declined',
  tentative: 'Meeting tentatively accepted',
  contact: 'Contact',
  group: 'Contact group',
  task: 'Task',
  note: 'Note',
} as const;

export type CardKind = keyof typeof CARD_WORDS;

/** The zone that a time was chosen in. */
export interface Zone {
  name: string;
  /** Minutes east of Greenwich at that time, where the item says. */
  offset?: number;
}

export interface CardField {
  /** Such as `Location`. */
  label: string;
  /** A time is ISO 8601 in UTC, or without the `Z` where its zone is not known. */
  value: string;
  /** YYYY-MM-DD, for a date without a time, which is the same day in every zone. The end of an event is its last day. */
  day?: string;
  zone?: Zone;
}

/** A meeting, contact, task or note, whether it came as an Outlook item, in mail, or as an .ics or .vcf file. */
export interface Card {
  kind: CardKind;
  title: string;
  fields: CardField[];
  /** Its description. */
  text?: string;
  /** The calendar file inside a message that it was read from. */
  fileId?: string;
}

export function isCardFile(mediaType: string): boolean {
  return /^text\/(calendar|(x-)?vcard|x-vcalendar)$/.test(mediaType);
}

/** A file that an earlier release stored is judged by its type. */
export function cardKindOf({ card, mediaType }: { card?: CardKind; mediaType: string }): CardKind | undefined {
  if (card || !isCardFile(mediaType)) return card;
  return mediaType.includes('vcard') ? 'contact' : 'appointment';
}

/** Whether a calendar file in a message is what the message is about, rather than something attached to it. */
export function isInvitation({ name, card }: { name: string; card?: CardKind }): boolean {
  const asksOrAnswers = card && ['invitation', 'cancellation', 'accepted', 'declined', 'tentative'].includes(card);
  return asksOrAnswers || /^(attachment|invite|meeting)\.ics$/i.test(name);
}
