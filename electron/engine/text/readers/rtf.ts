import { MOST_RTF_BYTES } from '../../formats/mapi/compressed-rtf.ts';
import { readRtf } from '../../formats/mapi/rtf.ts';
import { htmlToText } from '../../formats/text/html-to-text.ts';
import type { TextReader } from '../text-sink.ts';
import { byteLimit, TextLimitPassed } from '../text-sink.ts';

export const readRtfDocument: TextReader = async ({ content }, sink) => {
  const body = readRtf(await content.read(0, MOST_RTF_BYTES), undefined);
  sink.write(body.isHtml ? htmlToText(body.content) : body.content);
  if (content.size > MOST_RTF_BYTES) throw new TextLimitPassed(byteLimit(MOST_RTF_BYTES, 'RTF'));
};
