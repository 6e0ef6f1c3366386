import { LIMITS } from '../../limits.ts';
import type { DocumentWriter } from './document-writer.ts';
import { FontsAndColours } from './fonts-and-colours.ts';
import type { Picture } from './pictures.ts';
import { readDocument } from './read-document.ts';

export interface RtfText {
  /** The main flow, and then each text box, note, comment, header and footer once. */
  text: string;
  pictures: Picture[];
  /** False when reading stopped at the limit for text. */
  whole: boolean;
}

export function rtfToText(rtf: Buffer, codePage: number | undefined): RtfText {
  const writer = new TextWriter();
  readDocument(rtf, codePage, new FontsAndColours(), writer);
  return { text: [writer.flow, ...writer.asides].join('\n'), pictures: writer.pictures, whole: !writer.isFull };
}

class TextWriter implements DocumentWriter {
  flow = '';
  readonly asides = new Set<string>();
  readonly pictures: Picture[] = [];
  readonly #interrupted: string[] = [];
  #length = 0;

  get isFull(): boolean {
    return this.#length > LIMITS.textCharacters;
  }

  text(text: string): void {
    this.flow += text;
    this.#length += text.length;
  }

  listMarker(text: string): void {
    this.text(text);
  }

  /** One past the limit on parts is kept, so that passing it is noticed. */
  picture(picture: Picture): void {
    if (this.pictures.length <= LIMITS.partsInMessage) this.pictures.push(picture);
  }

  endParagraph(): void {
    this.text('\n');
  }

  endCell(): void {
    this.text('\t');
  }

  endRow(): void {
    this.text('\n');
  }

  beginAside(): void {
    this.#interrupted.push(this.flow);
    this.flow = '';
  }

  endAside(): void {
    const aside = this.flow.trim();
    if (aside) this.asides.add(aside);
    this.flow = this.#interrupted.pop() ?? '';
  }
}
