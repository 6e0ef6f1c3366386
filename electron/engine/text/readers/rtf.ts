import { MOST_RTF_BYTES } from '../../formats/mapi/compressed-rtf.ts';
import { originOf, readRtfBody } from '../../formats/rtf/read-body.ts';
import { rtfToText } from '../../formats/rtf/rtf-to-text.ts';
import { htmlToText } from '../../formats/text/html-to-text.ts';
import type { TextReader } from '../text-sink.ts';
import { byteLimit, TextLimitPassed } from '../text-sink.ts';

export const readRtfDocument: TextReader = async ({ content }, sink) => {
  const rtf = await content.read(0, MOST_RTF_BYTES);
  const wrapsHtml = originOf(rtf) === 'html';
  sink.write(wrapsHtml ? htmlToText(readRtfBody(rtf, undefined).content) : rtfToText(rtf, undefined).text);
  if (content.size > MOST_RTF_BYTES) throw new TextLimitPassed(byteLimit(MOST_RTF_BYTES, 'RTF'));
};
