import type { FieldsData } from '@kenjiuno/msgreader';
import type { Message, Person } from '../../../contract/message.ts';
import { isoTime } from '../mapi/item.ts';
import { ID } from '../mapi/tags.ts';
import { parseHeaderBlock } from '../mime/headers.ts';
import type { Properties } from './properties.ts';

type Envelope = Omit<Message, 'text' | 'html' | 'fields'>;
type Headers = ReturnType<typeof parseHeaderBlock>;
type RecipientKind = 'to' | 'cc' | 'bcc';

const SMTP_ADDRESS = /^(?:smtp:)?['<]?((?!\/o=)(?:[^\s<>@"]+|"[^"]*")@[^\s<>@']+)['>]?$/i;
/** What Outlook writes when it has no account. */
const NO_SENDER = 'Unknown';
const LONGEST_ADDRESS = 320;
const DISPLAY_LIST = { to: ID.displayTo, cc: ID.displayCc, bcc: ID.displayBcc } as const;
/** Some stores begin a subject with two characters that give the length of its prefix. */
const PREFIX_MARKER = '\u0001';

/** The transport headers fill the gaps, and are parsed only when there is one. */
export function envelopeOf(data: FieldsData, properties: Properties): Envelope {
  let parsed: Headers | null | undefined;
  const headers = (): Headers | null => {
    if (parsed === undefined) parsed = transportHeaders(properties);
    return parsed;
  };
  const recipients = (kind: RecipientKind): Person[] => {
    if (data.recipients?.length) return data.recipients.filter((each) => kindOf(each) === kind).map(recipientOf);
    const listed = headers()?.[kind] ?? [];
    return listed.length > 0 ? listed : displayList(properties.text(DISPLAY_LIST[kind]));
  };

  return {
    messageId: data.messageId?.trim() || headers()?.messageId || null,
    subject: subjectOf(data.subject, properties) || headers()?.subject || null,
    from: senderOf(data, properties, headers),
    to: recipients('to'),
    cc: recipients('cc'),
    bcc: recipients('bcc'),
    // Never the time of creation, which changes each time Outlook saves the item.
    date: timeOf(data.clientSubmitTime) ?? headers()?.date ?? timeOf(data.messageDeliveryTime),
  };
}

export function subjectOf(subject: string | undefined, properties: Properties): string {
  const unmarked = subject?.startsWith(PREFIX_MARKER) ? subject.slice(2) : subject;
  return unmarked || properties.text(ID.normalizedSubject) || properties.text(ID.conversationTopic);
}

function transportHeaders(properties: Properties): Headers | null {
  const text = properties.text(ID.transportHeaders);
  return text ? parseHeaderBlock(text) : null;
}

function senderOf(data: FieldsData, properties: Properties, headers: () => Headers | null): Person | null {
  const address =
    smtpAddress(data.senderEmail, data.senderSmtpAddress, data.sentRepresentingSmtpAddress) ||
    smtpAddress(properties.text(ID.representedAddress)) ||
    smtpAddress(headers()?.from?.address, data.senderName) ||
    addressAmongRecipients(data);
  const name = data.senderName || properties.text(ID.representedName) || headers()?.from?.name || '';
  return address || (name && name !== NO_SENDER) ? person(name, address) : null;
}

/** People copy themselves in, and a recipient's row has the SMTP address beside the X.500 one. */
function addressAmongRecipients({ senderEmail, recipients }: FieldsData): string {
  const directoryName = senderEmail?.toLowerCase();
  const self = directoryName ? recipients?.find(({ email }) => email?.toLowerCase() === directoryName) : undefined;
  return smtpAddress(self?.smtpAddress);
}

/** msgreader names the three kinds, but leaves a number where flags are set beside the kind. */
function kindOf({ recipType }: FieldsData): RecipientKind | undefined {
  const kinds = [undefined, 'to', 'cc', 'bcc'] as const;
  return typeof recipType === 'number' ? kinds[recipType & 3] : (recipType ?? 'to');
}

function recipientOf({ name = '', smtpAddress: smtp, email }: FieldsData): Person {
  return person(name, smtpAddress(smtp, email, name));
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

function timeOf(text: string | undefined): string | null {
  return text ? isoTime(Date.parse(text)) : null;
}
