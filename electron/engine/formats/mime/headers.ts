import { addressParser } from 'postal-mime';
import type { Message, Person } from '../../../contract/message.ts';
import { parseDate } from './dates.ts';
import { decodeRawHeader, decodeWords } from './encoded-words.ts';
import { firstValue, type HeaderFields, readHeaderFields } from './header-fields.ts';

export type Envelope = Pick<Message, 'messageId' | 'subject' | 'from' | 'to' | 'cc' | 'bcc' | 'date'>;

/** Reads a header that is already text, such as the transport headers in an Outlook message. */
export function parseHeaderBlock(text: string): Envelope {
  // Exchange puts a line of its own, "Microsoft Mail Internet Headers Version 2.0", in front.
  const start = Math.max(0, text.search(/^[!-9;-~]{1,200}:/m));
  return envelopeOf(readHeaderFields(Buffer.from(text.slice(start))).fields, 'utf-8');
}

/** `charset` is the body's, which is the best guess for raw 8-bit bytes in the header. */
export function envelopeOf(fields: HeaderFields, charset: string | undefined): Envelope {
  const text = (name: string): string => decodeRawHeader(firstValue(fields, name), charset);
  const people = (name: string): Person[] => parsePeople(decodeRawHeader(fields.get(name)?.join() ?? '', charset));
  const authors = people('from');
  return {
    messageId: text('message-id') || null,
    subject: fields.has('subject') ? decodeWords(text('subject').replaceAll('\t', ' ')).trim() : null,
    from: authors.find(({ address }) => address) ?? authors[0] ?? people('sender')[0] ?? null,
    to: people('to'),
    cc: people('cc'),
    bcc: people('bcc'),
    date: parseDate(firstValue(fields, 'date')),
  };
}

function parsePeople(header: string): Person[] {
  if (header === '') return [];
  // The parser knows fewer character sets. Words stay encoded, so that a comma in a name does not split it.
  const inUtf8 = decodeWords(header, (words) => `=?utf-8?B?${Buffer.from(words).toString('base64')}?=`);
  return addressParser(inUtf8, { flatten: true })
    .map(({ name, address = '' }) =>
      address.includes('@') ? { name, address } : { name: name || address, address: '' },
    )
    .filter(({ name, address }) => name || address);
}
