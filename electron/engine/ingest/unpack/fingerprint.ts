import { createHash } from 'node:crypto';
import type { Person } from '../../../contract/message.ts';
import type { Unpacked } from './unpack.ts';

/**
 * Equal for two serialisations of one message, since Outlook writes different bytes at each drag. Null where too
 * little is known to call two files the same message: then only equal bytes make a duplicate.
 */
export function fingerprintOf({ message, status, children }: Unpacked): string | null {
  if (!message || status !== 'ok') return null;
  const { messageId, from, to, cc, bcc, date, subject, text, html, fields } = message;
  if (!messageId && !date && !subject) return null;

  const people = [from ? [from] : [], to, cc, bcc].map((group) => group.map(identityOf));
  const attachments = children.map((child) => [child.part.name, fingerprintOf(child) ?? child.spooled.sha256]).sort();
  const facts = [messageId, people, date, subject, fields.map(({ label, value }) => [label, value]), attachments];
  return createHash('sha256')
    .update(JSON.stringify([...facts, text.length]))
    .update(text)
    .update(html ?? '')
    .digest('hex');
}

function identityOf({ name, address }: Person): string {
  return address.toLowerCase() || name;
}
