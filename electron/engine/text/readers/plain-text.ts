import { utf16Form } from '../../bytes/unicode.ts';
import { decodeText } from '../../formats/text/charsets.ts';
import { htmlToText } from '../../formats/text/html-to-text.ts';
import { decodeRoughly, decodeTextFile } from '../decode-file.ts';
import { charsetAsSent } from '../sent-charsets.ts';
import type { TextReader, TextSink } from '../text-sink.ts';
import { byteLimit, TextLimitPassed } from '../text-sink.ts';
import { isCard, writeCards } from './card.ts';

const HEAD_BYTES = 1024;
/** The first 1,024 of random bytes hold no zero in one file of 55. */
const ZERO_WITHIN_BYTES = 8192;
const MOST_BYTES_A_CHARACTER = 4;
const MOST_MARKUP_BYTES = 64 * 1024 * 1024;
const HTML_OPENING = /^\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|table|meta)\b/i;
const TITLE = /<title\b[^<>]*>([^<]*)/i;
/** One in ten random bytes is a control character. */
const MOST_CONTROLS_IN_TEXT = 0.03;

export const readPlainText: TextReader = async ({ content, mediaType, enclosure }, sink) => {
  const sentAs = (): Promise<string | undefined> => charsetAsSent(enclosure);
  const head = await content.read(0, HEAD_BYTES);
  const opening = await decodeRoughly(head, sentAs);
  if (!utf16Form(head) && hasManyControls(opening) && (await content.read(0, ZERO_WITHIN_BYTES)).includes(0)) return;

  const isHtml = mediaType.includes('html') || HTML_OPENING.test(opening);
  const bytes = await content.read(0, isHtml ? MOST_MARKUP_BYTES : (sink.room + 2) * MOST_BYTES_A_CHARACTER);
  const { text, otherCharsets } = await decodeTextFile(bytes, sentAs);
  for (const charset of otherCharsets) addReading(decodeText(bytes, charset), sink);
  if (isHtml) sink.write(`${htmlToText(TITLE.exec(text)?.[1] ?? '')}\n${htmlToText(text)}`.trimStart());
  else if (isCard(text)) await writeCards(text, sink);
  else sink.write(text);
  if (content.size > bytes.length) throw new TextLimitPassed(byteLimit(bytes.length, isHtml ? 'HTML' : 'text'));
};

function hasManyControls(text: string): boolean {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is counted.
  return (text.match(/[\x01-\x08\x0e-\x19\x1c-\x1f]/g)?.length ?? 0) > text.length * MOST_CONTROLS_IN_TEXT;
}

/** Where the code page is in doubt, a name is found however it is read. */
function addReading(text: string, sink: TextSink): void {
  for (const [field] of text.matchAll(/[^\n\t;,|<>]+/g)) if (/\P{ASCII}/u.test(field)) sink.addSpelling(field);
}
