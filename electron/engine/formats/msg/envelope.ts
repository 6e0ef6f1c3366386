import type { Message, Person } from '../../../contract/item.ts';
import { ID } from '../mapi/tags.ts';
import { delegation, parseHeaderBlock, type RecipientKind, type TransportHeaders } from '../mime/headers.ts';
import type { Properties, StoredItem } from './properties.ts';

type Envelope = Omit<Message, 'text' | 'html' | 'fields'>;

const SMTP_ADDRESS = /^(?:smtp:)?['<]?((?!\/o=)(?:[^\s<>@"]+|"[^"]*")@[^\s<>@']+)['>]?$/i;
/** What Outlook writes when it has no account. */
const NO_SENDER = 'Unknown';
const SENDER_ADDRESSES = [ID.senderAddress, ID.senderSmtpAddress, ID.representedSmtpAddress, ID.representedAddress];
const LONGEST_ADDRESS = 320;
const DISPLAY_LIST = { to: ID.displayTo, cc: ID.displayCc, bcc: ID.displayBcc } as const;
/** Some stores begin a subject with two characters that give the length of its prefix. */
const PREFIX_MARKER = '\u0001';

/** The transport headers fill the gaps, and are parsed only when there is one. */
export function envelopeOf(item: StoredItem): Envelope {
  const { properties } = item;
  let parsed: TransportHeaders | null | undefined;
  const headers = (): TransportHeaders | null => {
    const text = parsed === undefined && properties.text(ID.transportHeaders);
    parsed ??= text ? parseHeaderBlock(text) : null;
    return parsed;
  };
  const recipients = (kind: RecipientKind): Person[] => {
    if (item.recipients.length > 0) return item.recipients.filter((each) => kindOf(each) === kind).map(recipientOf);
    const listed = headers()?.recipients(kind) ?? [];
    return listed.length > 0 ? listed : displayList(properties.text(DISPLAY_LIST[kind]));
  };

  const onBehalf = onBehalfOf(properties, headers);
  return {
    messageId: properties.line(ID.messageId).trim() || headers()?.messageId || null,
    subject: subjectOf(properties) || headers()?.subject || null,
    from: senderOf(item, headers),
    ...(onBehalf && { onBehalf }),
    to: recipients('to'),
    cc: recipients('cc'),
    bcc: recipients('bcc'),
    // Never the time of creation, which changes each time Outlook saves the item.
    date:
      properties.time(ID.submitTime) ??
      headers()?.sentTime ??
      properties.time(ID.deliveryTime) ??
      headers()?.date ??
      null,
  };
}

export function subjectOf(properties: Properties): string {
  const subject = properties.line(ID.subject);
  const unmarked = subject.startsWith(PREFIX_MARKER) ? subject.slice(2) : subject;
  return unmarked || properties.line(ID.normalizedSubject) || properties.line(ID.conversationTopic);
}

function senderOf({ properties, recipients }: StoredItem, headers: () => TransportHeaders | null): Person | null {
  const [given, givenName] = [properties.line(ID.senderAddress), properties.line(ID.senderName)];
  // People copy themselves in, and a recipient's row has the SMTP address beside the X.500 one.
  const isSender = (each: Properties): boolean =>
    given !== '' && each.line(ID.address).toLowerCase() === given.toLowerCase();
  const address =
    smtpAddress(...SENDER_ADDRESSES.map((id) => properties.line(id))) ||
    smtpAddress(headers()?.from?.address, givenName, recipients.find(isSender)?.line(ID.smtpAddress));
  const name = givenName || properties.line(ID.representedName) || headers()?.from?.name || '';
  return address || (name && name !== NO_SENDER) ? person(name, address) : null;
}

/** An X.500 address has no SMTP one beside it in older mail, and then the transport headers may name both people. */
function onBehalfOf(properties: Properties, headers: () => TransportHeaders | null): Message['onBehalf'] {
  const named = (name: number, ...addresses: number[]): Person =>
    person(properties.line(name), smtpAddress(...addresses.map((id) => properties.line(id))));
  const by = named(ID.senderName, ID.senderAddress, ID.senderSmtpAddress);
  const of = named(ID.representedName, ID.representedSmtpAddress, ID.representedAddress);
  if (!of.name && !of.address) return headers()?.onBehalf;
  const stored = delegation(by, of);
  return stored && !(by.address && of.address) ? (headers()?.onBehalf ?? stored) : stored;
}

/** Flags may be set beside the kind. */
function kindOf(recipient: Properties): RecipientKind | undefined {
  return ([undefined, 'to', 'cc', 'bcc'] as const)[(recipient.integer(ID.recipientType) ?? 1) & 3];
}

function recipientOf(recipient: Properties): Person {
  const name = recipient.line(ID.displayName);
  return person(name, smtpAddress(recipient.line(ID.smtpAddress), recipient.line(ID.address), name));
}

function displayList(names: string): Person[] {
  return names.split(';').flatMap((name) => (name.trim() ? [person(name, smtpAddress(name))] : []));
}

function person(displayName: string, address: string): Person {
  const name = displayName.trim().replace(/^'(.*)'$/, '$1');
  return { name: name === address ? '' : name, address };
}

function smtpAddress(...candidates: (string | undefined)[]): string {
  for (const candidate of candidates) {
    const address = candidate && candidate.length <= LONGEST_ADDRESS && SMTP_ADDRESS.exec(candidate.trim())?.[1];
    if (address) return address;
  }
  return '';
}
