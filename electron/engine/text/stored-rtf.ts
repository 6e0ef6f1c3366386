import { withFileContent } from '../bytes/file-content.ts';
import { MOST_RTF_BYTES } from '../formats/mapi/compressed-rtf.ts';
import { rtfToHtml } from '../formats/rtf/html/rtf-to-html.ts';
import { originOf, readRtfBody } from '../formats/rtf/read-body.ts';

/** An RTF file as HTML, for its preview. */
export function rtfFileAsHtml(path: string): Promise<{ html: string; cut: boolean }> {
  return withFileContent(path, async (content) => {
    const rtf = await content.read(0, MOST_RTF_BYTES);
    const wrapped = originOf(rtf) === 'html' ? readRtfBody(rtf, undefined) : undefined;
    const { html, cut } = wrapped ? { html: wrapped.content, cut: !wrapped.whole } : rtfToHtml(rtf, undefined);
    return { html, cut: cut || content.size > rtf.length };
  });
}
