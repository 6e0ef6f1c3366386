import type { CellFormat, CharacterFormat, ParagraphFormat } from './formatting.ts';
import type { Picture } from './pictures.ts';

/** Text that stands outside the flow in which it is written. */
export type Aside = 'box' | 'note' | 'comment' | 'header' | 'footer';

/** The formats in force where a paragraph ends, which is where RTF settles them. */
export interface Ending {
  paragraph: ParagraphFormat;
  character: CharacterFormat;
}

/** Receives a document in reading order. */
export interface DocumentWriter {
  /** Reading stops when this is true. */
  readonly isFull: boolean;
  text(text: string, format: CharacterFormat): void;
  /** The bullet or number of the current paragraph, perhaps in pieces. */
  listMarker(text: string): void;
  picture(picture: Picture, format: CharacterFormat): void;
  /** The number of the note that follows or, within a note, its own. */
  noteMark?(format: CharacterFormat): void;
  /** The place of a message's next attachment. */
  attachment?(): void;
  endParagraph(ending: Ending): void;
  /** Ends the cell's last paragraph too. */
  endCell(ending: Ending): void;
  endRow(depth: number, leftEdge: number, cells: CellFormat[]): void;
  beginAside(aside: Aside): void;
  endAside(ending: Ending): void;
}
