import { utf16Form } from '../../bytes/unicode.ts';
import { htmlToText } from '../../formats/text/html-to-text.ts';
import { decodeTextFile } from '../decode-file.ts';
import type { TextReader } from '../text-sink.ts';
import { byteLimit, TextLimitPassed } from '../text-sink.ts';

const HEAD_BYTES = 1024;
const MOST_BYTES_A_CHARACTER = 4;
const MOST_MARKUP_BYTES = 64 * 1024 * 1024;
const HTML_OPENING = /^\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|table|meta)\b/i;
const TITLE = /<title\b[^<>]*>([^<]*)/i;

export const readPlainText: TextReader = async ({ content, mediaType }, sink) => {
  const head = await content.read(0, HEAD_BYTES);
  if (head.includes(0) && !utf16Form(head)) return;

  if (!mediaType.includes('html') && !HTML_OPENING.test(decodeTextFile(head))) {
    sink.write(decodeTextFile(await content.read(0, (sink.room + 2) * MOST_BYTES_A_CHARACTER)));
    return;
  }
  const html = decodeTextFile(await content.read(0, MOST_MARKUP_BYTES));
  sink.write(`${htmlToText(TITLE.exec(html)?.[1] ?? '')}\n${htmlToText(html)}`.trimStart());
  if (content.size > MOST_MARKUP_BYTES) throw new TextLimitPassed(byteLimit(MOST_MARKUP_BYTES, 'HTML'));
};
