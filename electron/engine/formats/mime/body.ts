import type { Message } from '../../../contract/message.ts';
import { decodeText } from '../text/charsets.ts';
import { htmlToText } from '../text/html-to-text.ts';
import type { Entity } from './entity.ts';

export type BodyText = Pick<Message, 'text' | 'html'>;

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
    return { text: texts.join('\n'), html: markup.join('\n') };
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

function textToHtml(text: string): string {
  return `<pre style="white-space: pre-wrap">${text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</pre>`;
}
