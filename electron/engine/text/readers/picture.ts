import { isIcon, picturePages } from '../../formats/picture/pages.ts';
import type { TextReader } from '../text-sink.ts';

/** A picture has only the words that OCR has read. */
export const readPicture: TextReader = async ({ content, scannedTexts }, sink) => {
  for (const [index, page] of (await picturePages(content)).entries()) {
    if (isIcon(page)) continue;
    sink.addScannedPage(index, scannedTexts?.get(index));
    sink.write('\n\n');
  }
};
