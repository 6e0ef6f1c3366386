// S/MIME encrypts a message's body and attachments, but not its header. This puts the two together again.

import type { Message, Person } from '../../../contract/item.ts';
import { readHeaderFields } from '../../formats/mime/header-fields.ts';
import { openPkcs7 } from '../../formats/smime/pkcs7.ts';
import { isMailContent, mayWrapMail } from '../../formats/smime/signed-mail.ts';

export interface NamedBytes {
  name: string;
  bytes: Buffer;
}

const HEADER_BYTES = 64 * 1024;
/** An encoded word may have 75 characters, and a character four bytes. */
const WORD = /.{1,11}/gsu;
const SIGNED = 'Content-Type: application/pkcs7-mime; name=smime.p7m\r\nContent-Transfer-Encoding: base64\r\n\r\n';
const PROSE = 'Content-Type: text/plain\r\n\r\n';

/** What `plain` is to be stored as: a message, or else the document that `partName` names. */
export function decryptedMail(
  plain: Buffer,
  partName: string,
  outer?: { name: string; envelope: Message },
): NamedBytes {
  const isSigned = plain[0] === 0x30 && openPkcs7(plain).kind === 'signed';
  const stem = partName.replace(/\.p7[me]$/i, '');
  const { fields } = readHeaderFields(plain.subarray(0, HEADER_BYTES));
  const isMime = fields.has('content-type');
  if (!isMime && !(mayWrapMail(partName, outer !== undefined) && (isSigned || isMailContent(plain)))) {
    return { name: isSigned ? partName : stem, bytes: plain };
  }

  // What the sender repeated inside is protected, and so counts for more.
  const missing = Object.entries(outer ? headerOf(outer.envelope) : {}).filter(
    ([name, value]) => value && !(isMime && fields.has(name.toLowerCase())),
  );
  const header = missing.map(([name, value]) => `${name}: ${value}\r\n`).join('');
  const version = isMime && fields.has('mime-version') ? '' : 'MIME-Version: 1.0\r\n';
  const body = isSigned ? Buffer.from(plain.toString('base64').replace(/.{1,76}/g, '$&\r\n')) : plain;
  return {
    name: `${(outer?.name ?? stem).replace(/\.(eml|emlx|msg)$/i, '')} (unlocked).eml`,
    bytes: Buffer.concat([Buffer.from(header + version + (isMime ? '' : isSigned ? SIGNED : PROSE)), body]),
  };
}

function headerOf({ from, to, cc, bcc, subject, date, messageId }: Message): Record<string, string | null> {
  const listed = (people: Person[]): string => people.map(mailbox).join(',\r\n ');
  return {
    From: from && mailbox(from),
    To: listed(to),
    Cc: listed(cc),
    Bcc: listed(bcc),
    Subject: subject && encoded(subject),
    Date: date && new Date(date).toUTCString().replace('GMT', '+0000'),
    'Message-ID': messageId && bracketed(messageId),
  };
}

function mailbox({ name, address }: Person): string {
  return `${encoded(name)} ${bracketed(address)}`.trimStart();
}

function bracketed(text: string): string {
  return `<${text.replace(/[\s<>\p{Cc}]/gu, '')}>`;
}

function encoded(text: string): string {
  if (/^[\w -]{0,70}$/.test(text)) return text;
  const words = text.match(WORD) ?? [];
  return words.map((word) => `=?UTF-8?B?${Buffer.from(word).toString('base64')}?=`).join('\r\n ');
}
