import { bufferContent, CHUNK_BYTES, type Chunks, type Content } from '../../bytes/content.ts';
import type { MailboxEntry } from '../format.ts';
import { firstValue, type HeaderFields, readHeaderFields } from '../mime/header-fields.ts';
import { asMailBytes, preludeOf } from '../mime/sniff-mail.ts';
import { SlidingWindow, sliceContent } from '../sliding-window.ts';
import { folderOf } from './folders.ts';
import { MessageEnds } from './message-ends.ts';
import { isSeparator, SEPARATOR_BYTES, unquote, unquoteChunks } from './separators.ts';

const WHOLE_BYTES = 4 * CHUNK_BYTES;
const HEADER_BYTES = 256 * 1024;

/** Where a message lies in its mailbox. */
interface Span {
  fields: HeaderFields;
  start: number;
  end: number;
  /** The next separator, or the end of the mailbox. */
  next: number;
  /** False where a line shows that the writer does not quote. Those that state a Content-Length need not, but many do. */
  quoted: boolean;
}

/** A message's key is the position of its separator line. */
export async function* readMbox(file: Content, stored: { has(key: string): boolean }): AsyncGenerator<MailboxEntry> {
  const { content } = await asMailBytes(file);
  const window = new SlidingWindow(content);
  const ends = new MessageEnds(content, window);
  try {
    const prelude = preludeOf(await window.look(0, HEADER_BYTES));
    for (let position = 0; position < content.size; ) {
      const key = String(position);
      const start = position === 0 ? prelude.length : await nextLine(window, position);
      const span = await locateMessage(content, window, ends, start);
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

async function locateMessage(content: Content, window: SlidingWindow, ends: MessageEnds, start: number): Promise<Span> {
  const ahead = (await window.look(start, HEADER_BYTES)).subarray(0, HEADER_BYTES);
  const { fields, length } = readHeaderFields(ahead.subarray(0, ahead.indexOf('\nFrom ') + 1 || undefined));
  const stated = firstValue(fields, 'content-length');
  if (/^\d{1,15}$/.test(stated)) {
    const end = start + length + Number(stated);
    const next = await separatorBehind(content, end);
    if (next !== null) return { fields, start, end, next, quoted: !(await holdsFromLine(content, start, end)) };
  }
  const { next, holdsSeparator } = await ends.after(start, fields);
  return { fields, start, end: next, next, quoted: !holdsSeparator };
}

/** Content-Length is often wrong, so it counts only when the next message or the end of the mailbox is right there. */
async function separatorBehind(content: Content, end: number): Promise<number | null> {
  if (end > content.size) return null;
  const bytes = await content.read(end - 1, SEPARATOR_BYTES);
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
