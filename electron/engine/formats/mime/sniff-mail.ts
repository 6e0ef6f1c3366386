import { bufferContent, type Content } from '../../bytes/content.ts';
import { byteOrderMark, decodeUnicode, utf16Form } from '../../bytes/unicode.ts';
import { LIMITS } from '../../limits.ts';
import type { DeclaredType } from '../file-type.ts';
import { findSeparator, isSeparator } from '../mbox/separators.ts';
import { SlidingWindow, sliceContent } from '../sliding-window.ts';
import { COMMON_FIELDS, firstValue, type HeaderFields, isMailHeader, readHeaderFields } from './header-fields.ts';

const HEAD_BYTES = 4096;
const [LF, CR] = [0x0a, 0x0d];

export interface SavedText {
  content: Content;
  /** It was UTF-16 and is now UTF-8, whatever character sets its headers name. */
  transcoded: boolean;
}

const WEB_ARCHIVE_EXTENSIONS = new Set(['mht', 'mhtml', 'doc', 'xls']);

export type MailKind = 'eml' | 'emlx' | 'mbox' | 'mht';

/** Which kind of mail text the content is, judging by its `savedHead`. Null if it only looks a little like mail. */
export async function sniffMail(content: Content, savedHead: Buffer, declared: DeclaredType): Promise<MailKind | null> {
  const start = (await asMailBytes(bufferContent(savedHead))).content;
  const head = await start.read(0, start.size);
  const prelude = preludeOf(head);
  const { fields, unfinished } = readHeaderFields(head.subarray(prelude.length));
  const isMail = isMailHeader(fields, unfinished && savedHead.length < content.size);

  if (prelude.emlx) return isMail || (declared.extension === 'emlx' && fields.size > 0) ? 'emlx' : null;
  if (prelude.fromLine && declared.mediaType !== 'message/rfc822') {
    if (claimsMailbox(declared)) return 'mbox';
    // Git writes patches as mailboxes, but nobody thinks of them as mail.
    if (declared.extension === 'patch' || declared.extension === 'diff') return null;
    const separated = isSeparator(head.subarray(head.indexOf('From ')), true);
    if ((isMail || separated) && (await holdsSecondMessage(content, fields, prelude.length))) return 'mbox';
    if (separated && COMMON_FIELDS.some((name) => fields.has(name))) return 'eml';
  }
  if (claimsMailbox(declared) && (await holdsSecondMessage(content, fields, prelude.length))) return 'mbox';
  if (!isMail) return null;
  const wasSent = fields.has('to') || fields.has('received');
  return WEB_ARCHIVE_EXTENSIONS.has(declared.extension) && !wasSent ? 'mht' : 'eml';
}

function claimsMailbox({ extension, mediaType }: DeclaredType): boolean {
  return extension === 'mbox' || extension === 'mbx' || mediaType === 'application/mbox';
}

/** A separator inside the first message's parts belongs to something attached, so the search starts behind them. */
async function holdsSecondMessage(saved: Content, fields: HeaderFields, start: number): Promise<boolean> {
  const window = new SlidingWindow((await asMailBytes(saved)).content);
  try {
    const first = await findSeparator(window, Math.max(0, start - 1));
    const boundary = /boundary="?([^";]{1,200})/i.exec(firstValue(fields, 'content-type'))?.[1];
    if (first < 0 || !boundary) return first >= 0;
    const closing = await window.find(`\n--${boundary}--`, start);
    return closing < first || (await findSeparator(window, closing)) >= 0;
  } finally {
    await window.close();
  }
}

/** Undoes what an editor does to a mail file: a byte-order mark, UTF-16, and lines that end in a bare CR. */
export async function asMailBytes(saved: Content): Promise<SavedText> {
  const head = await saved.read(0, HEAD_BYTES);
  const form = utf16Form(head);
  if (form && saved.size >= LIMITS.messageBytesInMemory) {
    throw new Error('it is UTF-16 text beyond the limit of 512 MiB for a message read in memory');
  }
  const content = form
    ? bufferContent(Buffer.from(decodeUnicode(await saved.read(0, saved.size), form)))
    : sliceContent(saved, byteOrderMark(head)?.length ?? 0, saved.size);
  const bareReturns = !head.includes(LF) && head.subarray(0, -2).includes(CR);
  return { content: bareReturns ? withLineFeeds(content) : content, transcoded: form !== null };
}

function withLineFeeds(content: Content): Content {
  const convert = (bytes: Buffer): Buffer => Buffer.from(bytes.map((byte) => (byte === CR ? LF : byte)).buffer);
  return {
    size: content.size,
    read: async (position, length) => convert(await content.read(position, length)),
    async *chunks(start, end) {
      for await (const chunk of content.chunks(start, end)) yield convert(chunk);
    },
  };
}

/** What may stand before a message's header: empty lines, Apple Mail's byte count, and a mailbox's `From ` line. */
export function preludeOf(head: Buffer): {
  length: number;
  emlx: { start: number; size: number } | null;
  fromLine: boolean;
} {
  const [whole = '', countLine, count, fromLine] =
    /^(?:[ \t\r]*\n)*(?:[ \t]+(?=[\w-]+:))?((\d{1,12})[ \t\r]*\n)?(>?From (?![ \t]*:).*\r*\n)?/.exec(
      head.toString('latin1', 0, HEAD_BYTES),
    ) ?? [];
  const start = whole.length - (fromLine?.length ?? 0);
  return {
    length: whole.length,
    emlx: countLine ? { start, size: Number(count) } : null,
    fromLine: fromLine !== undefined,
  };
}
