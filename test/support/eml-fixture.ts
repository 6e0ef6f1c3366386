import { createHash } from 'node:crypto';

export interface EmlAttachment {
  name?: string;
  bytes: Buffer | string;
  mediaType?: string;
  /** Also marks the part as inline. */
  contentId?: string;
}

export interface EmlOptions {
  subject?: string;
  from?: string;
  to?: string | string[];
  /** Anything that `new Date` takes. */
  date?: string | Date;
  messageId?: string;
  text?: string;
  html?: string;
  attachments?: EmlAttachment[];
}

/** A well-formed message. The same options give the same bytes. */
export function buildEml(options: EmlOptions = {}): Buffer {
  const { subject = 'Offer for March', html, attachments = [] } = options;
  const text = options.text ?? (html === undefined ? 'Please see the attached files.' : undefined);
  const bodies = [
    ...(text === undefined ? [] : [base64Part(['Content-Type: text/plain; charset=utf-8'], text)]),
    ...(html === undefined ? [] : [base64Part(['Content-Type: text/html; charset=utf-8'], html)]),
  ];
  const body = bodies.length > 1 ? multipart('alternative', bodies) : bodies.join('');
  const header = [
    `From: ${options.from ?? 'Accounts <accounts@example.com>'}`,
    `To: ${[options.to ?? 'Office <office@example.com>'].flat().join(', ')}`,
    `Subject: ${/^[ -~]*$/.test(subject) ? subject : `=?utf-8?B?${Buffer.from(subject).toString('base64')}?=`}`,
    `Date: ${new Date(options.date ?? '2026-03-02T09:30:00Z').toUTCString().replace('GMT', '+0000')}`,
    `Message-ID: ${options.messageId ?? `<${digest(subject)}@example.com>`}`,
    'MIME-Version: 1.0',
  ];
  const entity = attachments.length > 0 ? multipart('mixed', [body, ...attachments.map(attachmentPart)]) : body;
  return Buffer.from(`${header.join('\r\n')}\r\n${entity}\r\n`);
}

/** An mbox file of these messages, with `From ` lines quoted. */
export function buildMbox(messages: Buffer[]): Buffer {
  const entries = messages.map((message) => {
    const quoted = message.toString('latin1').replace(/(?<=^|\n)>*From /g, '>$&');
    return `From accounts@example.com Mon Mar  2 09:30:00 2026\n${quoted}\n`;
  });
  return Buffer.from(entries.join(''), 'latin1');
}

export function multipart(subtype: string, parts: string[], boundary = `=_${digest(parts.join())}`): string {
  const body = parts.map((part) => `--${boundary}\r\n${part}\r\n`).join('');
  return `Content-Type: multipart/${subtype}; boundary="${boundary}"\r\n\r\n${body}--${boundary}--`;
}

export function base64Part(header: string[], bytes: Buffer | string): string {
  const lines = Buffer.from(bytes)
    .toString('base64')
    .replace(/.{76}(?!$)/g, '$&\r\n');
  return [...header, 'Content-Transfer-Encoding: base64', '', lines].join('\r\n');
}

export function attachmentPart({ name, bytes, mediaType, contentId }: EmlAttachment): string {
  const escaped = Buffer.from(name ?? '')
    .toString('hex')
    .replace(/../g, '%$&');
  const fileName = /^[\w .-]*$/.test(name ?? '') ? `; filename="${name}"` : `; filename*=utf-8''${escaped}`;
  const header = [
    `Content-Type: ${mediaType ?? 'application/octet-stream'}`,
    `Content-Disposition: ${contentId ? 'inline' : 'attachment'}${name ? fileName : ''}`,
    ...(contentId ? [`Content-ID: <${contentId}>`] : []),
  ];
  return base64Part(header, bytes);
}

function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}
