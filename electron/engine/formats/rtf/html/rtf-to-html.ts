import type { Aside, DocumentWriter, Ending } from '../document-writer.ts';
import { FontsAndColours } from '../fonts-and-colours.ts';
import type { CellFormat, CharacterFormat } from '../formatting.ts';
import { drawable, type Picture } from '../pictures.ts';
import { readDocument } from '../read-document.ts';
import { Flow } from './flow.ts';
import { escapeHtml, isBlank, points, Styles, styleAttribute } from './styles.ts';

/** An attachment that has a place in a message's body. */
export interface PlacedAttachment {
  name: string;
  /** Present if the body shows the attachment itself, rather than its name. */
  picture?: Buffer;
}

/** More would stall the window. */
const MOST_MARKUP = 3_000_000;
const MOST_PICTURE_BYTES = 32 * 1024 * 1024;
const MARKUP_OF_A_CELL = 200;

const LABEL =
  'display:inline-block;text-indent:0;margin:2px;padding:2px 8px;border:1px solid;border-radius:4px;font-size:9pt';
const BOX = 'width:fit-content;margin:6pt 0;padding:4pt 7pt;border:1px solid';

/** Rich text as HTML that needs no other file, or empty if it shows nothing. It is `cut` if the document is too long to show in full. */
export function rtfToHtml(
  rtf: Buffer,
  codePage: number | undefined,
  attachments: PlacedAttachment[] = [],
): { html: string; cut: boolean } {
  const tables = new FontsAndColours();
  const writer = new HtmlWriter(new Styles(tables), [...attachments].reverse());
  const ending = readDocument(rtf, codePage, tables, writer);
  const cut = writer.isFull;
  return { html: writer.finish(ending), cut };
}

class HtmlWriter implements DocumentWriter {
  #flow: Flow;
  readonly #interrupted: { flow: Flow; by: Aside }[] = [];
  /** A header is repeated for each section and kind of page. */
  readonly #asides = { header: new Set<string>(), footer: new Set<string>(), note: new Set<string>() };
  #notes = 0;
  #markup = 0;
  #pictureBytes = 0;

  /** `attachments` has the last first. */
  constructor(
    private readonly styles: Styles,
    private readonly attachments: PlacedAttachment[],
  ) {
    this.#flow = this.#newFlow();
  }

  get isFull(): boolean {
    return this.#markup > MOST_MARKUP;
  }

  text(text: string, format: CharacterFormat): void {
    if (!format.hidden)
      this.#flow.paragraph.addText(text.slice(0, Math.max(0, MOST_MARKUP + 1 - this.#markup)), format);
  }

  listMarker(text: string): void {
    this.#flow.paragraph.addMarker(text);
  }

  picture(picture: Picture, { link, hidden }: CharacterFormat): void {
    if (!hidden) this.#addPicture(picture.bytes(), picture.size, link);
  }

  noteMark(format: CharacterFormat): void {
    if (this.#interrupted.at(-1)?.by !== 'note') this.#notes += 1;
    this.text(String(this.#notes), { ...format, position: 'raised' });
  }

  attachment(): void {
    const attachment = this.attachments.pop();
    if (attachment?.picture) this.#addPicture(attachment.picture);
    else if (attachment) this.#addLabel(attachment.name);
  }

  endParagraph(ending: Ending): void {
    this.#flow.endParagraph(ending);
  }

  endCell(ending: Ending): void {
    this.#markup += MARKUP_OF_A_CELL;
    this.#flow.endCell(ending);
  }

  endRow(depth: number, leftEdge: number, cells: CellFormat[]): void {
    this.#flow.endRow(depth, leftEdge, cells);
  }

  beginAside(aside: Aside): void {
    this.#interrupted.push({ flow: this.#flow, by: aside });
    this.#flow = this.#newFlow();
  }

  endAside(ending: Ending): void {
    const html = this.#flow.finish(ending);
    const { flow = this.#flow, by = 'box' } = this.#interrupted.pop() ?? {};
    this.#flow = flow;
    if (isBlank(html)) return;
    if (by === 'box' || by === 'comment') flow.anchor(`<div style="${BOX}">${html}</div>`);
    else this.#asides[by].add(html);
  }

  finish(ending: Ending): string {
    // Some writers mark no place for a picture.
    for (const { picture } of this.attachments.reverse()) if (picture) this.#addPicture(picture);
    const { header, note, footer } = this.#asides;
    const sections = [[...header], [this.#flow.finish(ending)], [...note], [...footer]].map((parts) => parts.join(''));
    const html = sections.filter(Boolean).join('<hr>');
    return isBlank(html) ? '' : `<div style="white-space:pre-wrap;tab-size:36pt">${html}</div>`;
  }

  #newFlow(): Flow {
    return new Flow(this.styles, (length) => {
      this.#markup += length;
    });
  }

  #addPicture(bytes: Buffer, { width, height } = { width: 0, height: 0 }, link?: string): void {
    if (bytes.length === 0) return;
    const image = drawable(bytes);
    if (!image || this.#pictureBytes + image.bytes.length > MOST_PICTURE_BYTES) {
      this.#addLabel('Picture that cannot be shown here');
      return;
    }
    const style = styleAttribute({
      width: width > 0 && points(width),
      'aspect-ratio': width > 0 && height > 0 && `${Math.ceil(width)}/${Math.ceil(height)}`,
      'max-width': '100%',
    });
    const data = image.bytes.toString('base64');
    this.#flow.paragraph.addHtml(`<img alt="Picture" src="data:${image.mediaType};base64,${data}"${style}>`, link);
    // Pictures have a limit of their own.
    this.#markup -= data.length;
    this.#pictureBytes += image.bytes.length;
  }

  #addLabel(text: string): void {
    this.#flow.paragraph.addHtml(`<span style="${LABEL}">${escapeHtml(text)}</span>`);
  }
}
