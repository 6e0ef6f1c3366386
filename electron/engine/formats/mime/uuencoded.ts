import type { Content } from '../../bytes/content.ts';
import { SlidingWindow, sliceContent } from '../sliding-window.ts';
import { trimBlanks } from './header-fields.ts';

/** A stretch of a plain body: text, or the lines of a file whose name is still raw bytes. */
export type Stretch = { content: Content; file?: { name: string; cut: boolean } };

const LOOKAHEAD = 1024;
const OPENING = /^begin [0-7]{3,4} +([^\r\n]+)\r?\n(?=([!-`][ -`]*)\r?\n|[ `]?\r?\nend\b)/;

/** Splits a plain body at the files that were pasted into it with uuencode. */
export async function* splitUuencoded(body: Content): AsyncGenerator<Stretch> {
  const window = new SlidingWindow(body);
  try {
    let textStart = 0;
    for (let line = 0; line >= 0; ) {
      const opening = OPENING.exec((await window.look(line, LOOKAHEAD)).toString('latin1', 0, LOOKAHEAD));
      let searchFrom = line;
      if (opening?.[1] && fitsItsLength(opening[2] ?? ' ')) {
        yield { content: sliceContent(body, textStart, line) };
        const start = line + opening[0].length;
        const end = await window.find('\nend', start - 1);
        searchFrom = textStart = end < 0 ? body.size : end + '\nend'.length;
        yield { content: sliceContent(body, start, textStart), file: { name: trimBlanks(opening[1]), cut: end < 0 } };
      }
      const feed = await window.find('\nbegin ', searchFrom);
      line = feed < 0 ? -1 : feed + 1;
    }
    yield { content: sliceContent(body, textStart, body.size) };
  } finally {
    await window.close();
  }
}

/** A line's first character counts its bytes, which sets it apart from prose in capitals. */
function fitsItsLength(line: string): boolean {
  const bytes = (line.charCodeAt(0) - 0x20) & 0x3f;
  const expected = 1 + Math.ceil(bytes / 3) * 4;
  const lostTrailingSpaces = line[0] === 'M' && !/^M[A-Z][A-Z .,!?]*$/.test(line);
  return line.length <= expected + 1 && (line.length >= expected - 3 || lostTrailingSpaces);
}
