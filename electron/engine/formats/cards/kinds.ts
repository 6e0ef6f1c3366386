import type { CardKind } from '../../../contract/card.ts';
import type { Message } from '../../../contract/item.ts';

/** By an Outlook item's `Type` field. */
const BY_TYPE = new Map<string | undefined, CardKind>([
  ['Appointment', 'appointment'],
  ['Changed occurrence', 'appointment'],
  ['Meeting request', 'invitation'],
  ['Meeting notice', 'appointment'],
  ['Meeting cancellation', 'cancellation'],
  ['Meeting accepted', 'accepted'],
  ['Meeting declined', 'declined'],
  ['Meeting tentatively accepted', 'tentative'],
  ['Contact', 'contact'],
  ['Contact group', 'group'],
  ['Task', 'task'],
  ['Task request', 'task'],
  ['Note', 'note'],
]);

export function kindOfOutlookItem({ fields }: Message): CardKind | undefined {
  return BY_TYPE.get(fields.find(({ label }) => label === 'Type')?.value);
}

/** From a calendar's method (RFC 5546) and, in a reply, the attendee's answer. */
export function eventKind(method: string, answer: string): CardKind {
  if (/^request$/i.test(method)) return 'invitation';
  if (/^cancel$/i.test(method)) return 'cancellation';
  const answers = /^reply$/i.test(method) ? (['accepted', 'declined', 'tentative'] as const) : [];
  return answers.find((kind) => kind === answer.toLowerCase()) ?? 'appointment';
}

/** What the first entry of an .ics or .vcf file is, told from its beginning without parsing it. */
export function kindOfCardFile(head: string): CardKind | undefined {
  // Without its NULs, UTF-16 reads as ASCII.
  const text = head.replaceAll('\0', '').replace(/\r?\n[ \t]/g, '');
  const entry = /BEGIN:(VCARD|VEVENT|VTODO)/i.exec(text)?.[1]?.toUpperCase();
  if (entry === 'VCARD') return /^KIND:group/im.test(text) ? 'group' : 'contact';
  if (entry === 'VTODO') return 'task';
  return entry
    ? eventKind(/^METHOD:(\w+)/im.exec(text)?.[1] ?? '', /;PARTSTAT="?(\w+)/i.exec(text)?.[1] ?? '')
    : undefined;
}
