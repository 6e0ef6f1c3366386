import type { Message } from '../../../contract/item.ts';
import type { Content } from '../../bytes/content.ts';
import { SlidingWindow, sliceContent } from '../sliding-window.ts';
import { decodeText } from '../text/charsets.ts';
import { htmlOnlyText } from '../text/html-only-text.ts';
import { htmlToText } from '../text/html-to-text.ts';
import type { Entity } from './entity.ts';
import { trimBlanks } from './header-fields.ts';

/** A stretch of a plain body: text, or the lines of a file whose name is still raw bytes. */
export type Stretch = { content: Content; file?: { name: string; cut: boolean } };

const LOOKAHEAD = 1024;
const OPENING = /^begin [0-7]{3,4} +([^\r\n]+)\r?\n(?=([!-`][ -`]*)\r?\n|[ `]?\r?\nend\b)/;

export type BodyText = Pick<Message, 'text' | 'html' | 'htmlOnlyText'>;

const MOST_BODY_BYTES = 8 * 1024 * 1024;

/** Joins the text parts of a message into one body. The parts of a multipart/alternative say the same thing once. */
export class Body {
  /** How many more bytes it will hold. */
  room = MOST_BODY_BYTES;
  readonly #sections = new Map<Entity, { text: string[]; html: string[] }>();

  add(entity: Entity, bytes: Buffer, charset: string | undefined): void {
    this.room -= bytes.length;
    const owner = outermostAlternative(entity);
    const section = this.#sections.get(owner) ?? { text: [], html: [] };
    this.#sections.set(owner, section);
    const isHtml = entity.mediaType === 'text/html';
    const text = decodeText(bytes, charset ?? (isHtml ? metaCharset(bytes) : undefined));
    if (text.trim() === '') return;
    if (isHtml) section.html.push(text);
    else section.text.push(unflow(text, entity));
  }

  finish(): BodyText {
    const sections = [...this.#sections.values()].filter(({ text, html }) => text.length + html.length > 0);
    const texts = sections.flatMap(({ text, html }) => (text.length > 0 ? text : html.map(htmlToText)));
    if (sections.every(({ html }) => html.length === 0)) return { text: texts.join('\n'), html: null };
    const markup = sections.flatMap(({ text, html }) => (html.length > 0 ? html : text.map(textToHtml)));
    const body = { text: texts.join('\n'), html: markup.join('\n') };
    const hasTwins = sections.some(({ text, html }) => text.length > 0 && html.length > 0);
    return hasTwins ? { ...body, htmlOnlyText: htmlOnlyText(body.text, body.html) } : body;
  }
}

function outermostAlternative(entity: Entity): Entity {
  let owner = entity;
  for (let ancestor = entity.parent; ancestor; ancestor = ancestor.parent) {
    if (ancestor.mediaType === 'multipart/alternative') owner = ancestor;
  }
  return owner;
}

function metaCharset(html: Buffer): string | undefined {
  // A tag that reads as ASCII is not in UTF-16, whatever it says.
  return /<meta[^<>]*charset=["']?(?!unicode|utf-?16)([\w-]+)/i.exec(html.toString('latin1', 0, 2048))?.[1];
}

/** RFC 3676: a space at the end of a line means that the sender's program broke it there. */
function unflow(text: string, { contentType: { parameters } }: Entity): string {
  if (parameters.get('format')?.toLowerCase() !== 'flowed') return text;
  const joint = parameters.get('delsp')?.toLowerCase() === 'yes' ? '' : ' ';
  return text.replace(/(?<!^--) \r?\n(?![>\r\n]) ?|^( )/gm, (_, stuffing?: string) => (stuffing ? '' : joint));
}

export function textToHtml(text: string): string {
  return `<pre style="white-space: pre-wrap">${text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</pre>`;
}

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
