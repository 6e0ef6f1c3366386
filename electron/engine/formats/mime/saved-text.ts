import { bufferContent, type Content } from '../../bytes/content.ts';
import { LIMITS } from '../../limits.ts';
import { sliceContent } from '../sliding-window.ts';
import { byteOrderMark, decodeUnicode, utf16Form } from '../text/unicode.ts';

const HEAD_BYTES = 4096;
const [LF, CR] = [0x0a, 0x0d];

export interface SavedText {
  content: Content;
  /** It was UTF-16 and is now UTF-8, whatever character sets its headers name. */
  transcoded: boolean;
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
