import { addressParser } from 'postal-mime';
import type { Message, Person } from '../../../contract/item.ts';
import { decodeRawHeader, decodeWords, firstValue, type HeaderFields, readHeaderFields } from './header-fields.ts';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const ZONE_HOURS = new Map(
  Object.entries({
    ...{ est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
    ...{ bst: 1, cet: 1, met: 1, cest: 2, mest: 2, eet: 2, eest: 3, msk: 3, jst: 9, kst: 9 },
  }),
);
const LONGEST_DATE = 120;
const DELIVERY_FIELDS = ['received', 'x-received', 'delivery-date', 'resent-date', 'x-originalarrivaltime'];
const TRAILING_DATE = /\b\d{1,2} [a-z]{3} \d{4} \d.*/i;

const TIME = /(?<![\d+.-])(\d{1,2}) ?[:.] ?(\d{1,2})(?: ?[:.] ?(\d{1,2}))?(?:\.\d+)?(?: ?([ap])m\b)?/;
const ZONE = /^ ?(?:\d{4} )?"?(?:(?:gmt|utc?)? ?([+-])(\d{1,2}):?(\d{2})?\b|([a-z]{3,4})\b)/;

export type Envelope = Pick<Message, 'messageId' | 'subject' | 'from' | 'onBehalf' | 'to' | 'cc' | 'bcc' | 'date'>;

export type RecipientKind = 'to' | 'cc' | 'bcc';

export interface TransportHeaders extends Omit<Envelope, RecipientKind> {
  sentTime: string | null;
  /** Read on demand, since the lists may be long and Outlook usually has its own. */
  recipients(kind: RecipientKind): Person[];
}

/** Reads a header that is already text, as it is in an Outlook message. */
export function parseHeaderBlock(text: string): TransportHeaders {
  // Exchange puts a line of its own, "Microsoft Mail Internet Headers Version 2.0", in front.
  const start = Math.max(0, text.search(/^[!-9;-~]{1,200}:/m));
  const { fields } = readHeaderFields(Buffer.from(text.slice(start)));
  return {
    ...withoutRecipients(fields, 'utf-8'),
    sentTime: parseDate(firstValue(fields, 'date')),
    recipients: (kind) => peopleIn(fields, kind, 'utf-8'),
  };
}

/** `charset` is the body's, which is the best guess for raw 8-bit bytes in the header. */
export function envelopeOf(fields: HeaderFields, charset: string | undefined): Envelope {
  const people = (kind: RecipientKind): Person[] => peopleIn(fields, kind, charset);
  return { ...withoutRecipients(fields, charset), to: people('to'), cc: people('cc'), bcc: people('bcc') };
}

function withoutRecipients(fields: HeaderFields, charset: string | undefined): Omit<Envelope, RecipientKind> {
  const text = (name: string): string => decodeRawHeader(firstValue(fields, name), charset);
  const authors = peopleIn(fields, 'from', charset);
  const author = authors.find(({ address }) => address) ?? authors[0];
  const [sender] = peopleIn(fields, 'sender', charset);
  const onBehalf = sender?.address && author?.address ? delegation(sender, author) : undefined;
  return {
    messageId: text('message-id') || null,
    subject: fields.has('subject') ? decodeWords(text('subject').replaceAll('\t', ' ')).trim() : null,
    from: author ?? sender ?? null,
    ...(onBehalf && { onBehalf }),
    date: parseDate(firstValue(fields, 'date')) ?? deliveryTime(fields),
  };
}

/** Undefined if the two are one person, or either is unknown. */
export function delegation(by: Person, of: Person): Message['onBehalf'] {
  const key = by.address && of.address ? 'address' : 'name';
  return by[key] && of[key] && by[key].toLowerCase() !== of[key].toLowerCase() ? { by, of } : undefined;
}

/** Of the Received fields the first counts: the recipient's own server wrote it. */
function deliveryTime(fields: HeaderFields): string | null {
  for (const value of DELIVERY_FIELDS.flatMap((name) => fields.get(name) ?? [])) {
    // Without its semicolon, a Received field still ends with the time.
    const time = parseDate(TRAILING_DATE.exec(value.slice(-LONGEST_DATE))?.[0] ?? value.split(';').at(-1) ?? '');
    if (time) return time;
  }
  return null;
}

function peopleIn(fields: HeaderFields, name: string, charset: string | undefined): Person[] {
  const header = decodeRawHeader(fields.get(name)?.join() ?? '', charset);
  if (header === '') return [];
  // The parser knows fewer character sets. Words stay encoded, so that a comma in a name does not split it.
  const inUtf8 = decodeWords(header, (words) => `=?utf-8?B?${Buffer.from(words).toString('base64')}?=`);
  return addressParser(inUtf8, { flatten: true })
    .map(({ name, address = '' }) =>
      address.includes('@') ? { name, address } : { name: name || address, address: '' },
    )
    .filter(({ name, address }) => name || address);
}

/** A Date header as ISO 8601 in UTC. A time without a zone counts as UTC, so that every machine reads it alike. */
export function parseDate(header: string): string | null {
  const text = header
    .slice(0, LONGEST_DATE)
    .toLowerCase()
    .replace(/\([^()]*\)|(?<=\d)t(?=\d)/g, ' ')
    .replace(/\s+/g, ' ');
  const time = TIME.exec(text);
  const afterTime = time ? text.slice(time.index + time[0].length) : '';
  const day = calendarDay(`${text.slice(0, time?.index)} ${afterTime}`);
  if (day === null) return null;

  const [, hour = 0, minute = 0, second = 0, half] = time ?? [];
  if (Number(hour) > 24 || Number(minute) > 59 || Number(second) > 60) return null;
  const hours = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
  const minutes = hours * 60 + Number(minute) - zoneMinutes(afterTime);
  return new Date(day + (minutes * 60 + Number(second)) * 1000).toISOString();
}

function calendarDay(text: string): number | null {
  const iso = /(\d{4})[-/](\d\d)[-/](\d\d)/.exec(text);
  if (iso) return existingDay(Number(iso[1]), Number(iso[2]) - 1, Number(iso[3]));
  const month = text.match(/[a-z]+/g)?.findLast((word) => MONTHS.includes(word.slice(0, 3)));
  const [day, year] =
    text
      .replace(/ [+-]\d+/g, '')
      .match(/\d+/g)
      ?.map(Number) ?? [];
  if (!month || day === undefined || year === undefined) return null;
  const century = year < 50 ? 2000 : 1900;
  return existingDay(year < 1000 ? year + century : year, MONTHS.indexOf(month.slice(0, 3)), day);
}

function existingDay(year: number, month: number, day: number): number | null {
  const date = new Date(Date.UTC(year, month, day));
  return year >= 1000 && year < 9999 && date.getUTCMonth() === month && date.getUTCDate() === day
    ? date.getTime()
    : null;
}

function zoneMinutes(text: string): number {
  const [, sign, hours, minutes = 0, name = ''] = ZONE.exec(text) ?? [];
  if (!sign) return (ZONE_HOURS.get(name) ?? 0) * 60;
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}
