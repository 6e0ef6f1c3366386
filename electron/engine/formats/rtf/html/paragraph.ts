import { isOpenableLink } from '../../../../contract/addresses.ts';
import type { Ending } from '../document-writer.ts';
import { type CharacterFormat, MOST_TAB_STOPS, type ParagraphFormat } from '../formatting.ts';
import { escapeHtml, fontSize, points, quoted, type Styles, styleAttribute } from './styles.ts';

export interface Block {
  html: string;
  /** The kind of list that it is an item of. */
  list?: 'ul' | 'ol';
}

const BARE_ADDRESS = /(\bhttps?:\/\/[^\s<>"]*[^\s<>".,;:!?)\]'])/;
/** What one counts for against the limit on markup, since it takes time even when it adds none. */
const CHANGE_OF_FORMAT = 10;
const LONGEST_MARKER = 40;

/** Gathers one paragraph, whose format is known only at its end. */
export class Paragraph {
  /** What stands before each of its tabs. */
  readonly #tabbed: string[] = [];
  #html = '';
  #marker = '';
  /** Text in one format waits, since RTF splits it at any point, even within a character or an address. */
  #run = { text: '', open: '', close: '', isLink: false };
  #format: CharacterFormat | undefined;
  #smallest: CharacterFormat | undefined;
  #first: CharacterFormat | undefined;

  /** `count` is told the length of the markup as it grows. */
  constructor(
    private readonly styles: Styles,
    private readonly count: (length: number) => void,
  ) {}

  get isEmpty(): boolean {
    return this.#html === '' && this.#run.text === '' && this.#tabbed.length === 0;
  }

  addMarker(text: string): void {
    this.#marker = (this.#marker + text).slice(0, LONGEST_MARKER);
  }

  addText(text: string, format: CharacterFormat): void {
    if (format !== this.#format) this.#changeFormat(format);
    this.count(text.length);
    let start = 0;
    for (
      let tab = text.indexOf('\t');
      tab >= 0 && this.#tabbed.length < MOST_TAB_STOPS;
      tab = text.indexOf('\t', start)
    ) {
      this.#run.text += text.slice(start, tab);
      this.#endRun();
      this.#tabbed.push(this.#html);
      this.#html = '';
      start = tab + 1;
    }
    this.#run.text += text.slice(start);
  }

  addHtml(html: string, link?: string): void {
    this.#endRun();
    this.#html += link && isOpenableLink(link) ? `<a href="${escapeHtml(link)}">${html}</a>` : html;
    this.count(html.length);
  }

  finish({ paragraph, character }: Ending): Block {
    this.#endRun();
    const marker = this.#marker.trim();
    const isNumbered = marker ? /\d|[\p{L}][.)]/u.test(marker) : paragraph.list === 'numbers';
    const list = marker || paragraph.list ? (isNumbered ? 'ol' : 'ul') : undefined;
    const { 'font-family': family } = list && this.#first ? this.styles.ofCharacters(this.#first) : {};
    const style = styleAttribute({
      ...this.styles.ofParagraph(paragraph, list !== undefined),
      'font-size': fontSize(this.#smallest ?? character),
      'font-family': family,
      'list-style-type': marker && quoted(`${marker === 'o' ? '◦' : marker}\u2002`),
    });
    const tag = list ? 'li' : 'p';
    const content = this.#withTabs(paragraph) || '<br>';
    this.count(style.length);
    return { html: `<${tag}${paragraph.rightToLeft ? ' dir="rtl"' : ''}${style}>${content}</${tag}>`, list };
  }

  #changeFormat(format: CharacterFormat): void {
    const { bold, italic, underline, struck, position } = format;
    const link = format.link && isOpenableLink(format.link) ? format.link : undefined;
    const marks = {
      b: bold,
      i: italic,
      u: underline && !link,
      s: struck,
      sup: position === 'raised',
      sub: position === 'lowered',
    };
    const tags = Object.entries(marks).flatMap(([tag, isOn]) => (isOn ? tag : []));
    const [outer, address] = link ? ['a', ` href="${escapeHtml(link)}"`] : ['span', ''];
    const style = styleAttribute(this.styles.ofCharacters({ ...format, link }));
    const open = `<${outer}${address}${style}>${tags.map((tag) => `<${tag}>`).join('')}`;
    this.count(CHANGE_OF_FORMAT + (format.link?.length ?? 0));
    this.#format = format;
    this.#first ??= format;
    if (!this.#smallest || format.halfPoints < this.#smallest.halfPoints) this.#smallest = format;
    if (open === this.#run.open) return;
    this.#endRun();
    const close = `${tags.reduce((closing, tag) => `</${tag}>${closing}`, '')}</${outer}>`;
    this.#run = { text: '', open, close, isLink: link !== undefined };
  }

  #endRun(): void {
    const { text, open, close, isLink } = this.#run;
    if (text === '') return;
    const pieces = isLink ? [text] : text.split(BARE_ADDRESS);
    const html = pieces.map(escapeHtml).map((piece, index) => (index % 2 ? `<a href="${piece}">${piece}</a>` : piece));
    this.#html += open + html.join('').replaceAll('\n', '<br>') + close;
    this.#run.text = '';
    this.count(open.length + close.length);
  }

  /** CSS has only evenly spaced tab stops, so what stands before a stop of its own becomes a box that reaches it. */
  #withTabs({ tabStops = [], leftIndent = 0, firstIndent = 0 }: ParagraphFormat): string {
    let place = leftIndent + firstIndent;
    const stops = [...new Set([...tabStops, leftIndent])].filter((stop) => stop > place).sort((a, b) => a - b);
    const boxes = this.#tabbed.map((html, index) => {
      const stop = stops[index];
      if (stop === undefined || html.includes('<br>')) {
        stops.length = 0;
        return `${html}\t`;
      }
      const style = styleAttribute({ display: 'inline-block', 'text-indent': '0', 'min-width': points(stop - place) });
      place = stop;
      this.count(style.length);
      return `<span${style}>${html} </span>`;
    });
    return boxes.join('') + this.#html;
  }
}
