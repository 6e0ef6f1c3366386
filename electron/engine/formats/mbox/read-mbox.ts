import { bufferContent, CHUNK_BYTES, type Chunks, type Content } from '../../bytes/content.ts';
import type { MailboxEntry } from '../format.ts';
import {
  decodeRawHeader,
  decodeWords,
  firstValue,
  type HeaderFields,
  readHeaderFields,
} from '../mime/header-fields.ts';
import { asMailBytes, preludeOf } from '../mime/sniff-mail.ts';
import { SlidingWindow, sliceContent } from '../sliding-window.ts';
import { findSeparator, isSeparator, unquote, unquoteChunks } from './separators.ts';

const WHOLE_BYTES = 4 * CHUNK_BYTES;
const HEADER_BYTES = 256 * 1024;
/** Gmail's labels that tell a message's state rather than its place. */
const STATE_LABEL = /^(?:Opened|Unread|Important|Starred|Archived|Category .*|IMAP_.*)$/;

/** Where a message lies in its mailbox. */
interface Span {
  fields: HeaderFields;
  start: number;
  end: number;
  /** The next separator, or the end of the mailbox. */
  next: number;
  /** Writers that state a Content-Length have no need to quote, but many do both. */
  quoted: boolean;
}

/** A message's key is the position of its separator line. */
export async function* readMbox(file: Content, stored: { has(key: string): boolean }): AsyncGenerator<MailboxEntry> {
  const { content } = await asMailBytes(file);
  const window = new SlidingWindow(content);
  try {
    const prelude = preludeOf(await window.look(0, HEADER_BYTES));
    for (let position = 0; position < content.size; ) {
      const key = String(position);
      const start = position === 0 ? prelude.length : await nextLine(window, position);
      const span = await locateMessage(content, window, start);
      position = span.next;
      if (stored.has(key)) continue;
      const progress = { unit: 'bytes', done: span.next, total: content.size } as const;
      const entry = { key, folder: folderOf(span.fields), progress };
      if (span.end - span.start <= 2) yield { ...entry, problem: `The message at byte ${key} is empty.` };
      else yield { ...entry, bytes: await messageBytes(content, span) };
    }
  } finally {
    await window.close();
  }
}

async function nextLine(window: SlidingWindow, position: number): Promise<number> {
  const feed = await window.find('\n', position);
  return feed < 0 ? window.size : feed + 1;
}

async function locateMessage(content: Content, window: SlidingWindow, start: number): Promise<Span> {
  const ahead = (await window.look(start, HEADER_BYTES)).subarray(0, HEADER_BYTES);
  const { fields, length } = readHeaderFields(ahead.subarray(0, ahead.indexOf('\nFrom ') + 1 || undefined));
  const stated = firstValue(fields, 'content-length');
  if (/^\d{1,15}$/.test(stated)) {
    const end = start + length + Number(stated);
    const next = await separatorBehind(content, end);
    if (next !== null) return { fields, start, end, next, quoted: !(await holdsFromLine(content, start, end)) };
  }
  const found = await findSeparator(window, Math.max(0, start - 1));
  const next = found < 0 ? content.size : found;
  return { fields, start, end: next, next, quoted: true };
}

/** Content-Length is often wrong, so it counts only when the next message or the end of the mailbox is right there. */
async function separatorBehind(content: Content, end: number): Promise<number | null> {
  if (end > content.size) return null;
  const bytes = await content.read(end - 1, 1024);
  let gap = 1;
  while (bytes[gap] === 0x0a || bytes[gap] === 0x0d) gap++;
  const next = end - 1 + gap;
  return next === content.size || (bytes[gap - 1] === 0x0a && isSeparator(bytes.subarray(gap), true)) ? next : null;
}

async function holdsFromLine(content: Content, start: number, end: number): Promise<boolean> {
  const window = new SlidingWindow(sliceContent(content, start, end));
  try {
    return (await window.find('\nFrom ', 0)) >= 0;
  } finally {
    await window.close();
  }
}

async function messageBytes(content: Content, { start, end, next, quoted }: Span): Promise<Buffer | Chunks> {
  const isSmall = end - start <= WHOLE_BYTES;
  const whole = isSmall ? bufferContent(await content.read(start, end - start)) : sliceContent(content, start, end);
  // The empty line before a separator belongs to the mailbox.
  const tail = end === next ? (await whole.read(whole.size - 3, 3)).toString('latin1') : '';
  const message = sliceContent(whole, 0, whole.size - (/\n(\r?\n)$/.exec(tail)?.[1]?.length ?? 0));
  if (!isSmall) return quoted ? unquoteChunks(message) : message.chunks();
  const bytes = await message.read(0, message.size);
  return quoted && bytes.includes('>From ') ? unquote(bytes) : bytes;
}

/** An mbox file is one folder, but exports that merge folders note each message's own. */
function folderOf(fields: HeaderFields): string[] {
  const text = (name: string): string => decodeWords(decodeRawHeader(firstValue(fields, name), undefined));
  const labels = (text('x-gmail-labels').match(/"[^"]*"|[^,]+/g) ?? []).map((label) =>
    label.replaceAll('"', '').trim(),
  );
  const path = labels.find((label) => !STATE_LABEL.test(label))?.split('/') ?? text('x-folder').split(/[\\/]/);
  return path.filter((name) => name !== '');
}
