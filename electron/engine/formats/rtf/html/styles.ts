import type { FontsAndColours } from '../fonts-and-colours.ts';
import type { Borders, CellFormat, CharacterFormat, ParagraphFormat } from '../formatting.ts';

type Declarations = Record<string, string | false | undefined>;

const LONGEST_POINTS = 1500;
/** Pages and shapes lose their fill here, so white text stays white only where shading sets this variable. */
const ON_SHADING = '--on-shading';
const NEARLY_WHITE = /^#([ef].){3}$/;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (sign) => ENTITIES[sign] ?? '');
}

/** For HTML that was made here, in which every `>` ends a tag. */
export function isBlank(html: string): boolean {
  return !/<img|>\s*[^\s<]/.test(html);
}

export function points(twips: number): string {
  return `${Math.round(Math.max(-LONGEST_POINTS * 20, Math.min(twips || 0, LONGEST_POINTS * 20)) / 2) / 10}pt`;
}

/** A string in CSS, less what could end it. */
export function quoted(text: string): string {
  return `'${text.replace(/['\\\p{Cc}]/gu, '')}'`;
}

/** With its leading space, or empty. */
export function styleAttribute(declarations: Declarations): string {
  const style = Object.entries(declarations).flatMap(([name, value]) => (value ? `${name}:${value}` : []));
  return style.length > 0 ? ` style="${escapeHtml(style.join(';'))}"` : '';
}

/** Black on white is left unsaid, so that text without colours of its own can follow a dark theme. */
export class Styles {
  constructor(private readonly tables: FontsAndColours) {}

  ofCharacters(format: CharacterFormat): Declarations {
    const font = this.tables.fonts.get(format.font);
    const name = font && !font.isSymbolic ? font.name.trim() : '';
    const colour = this.tables.colours[format.colour ?? -1];
    return {
      'font-family': name && `${quoted(name)},${font?.family ?? 'sans-serif'}`,
      'font-size': fontSize(format),
      color: !format.link && colour !== '#000000' && colour?.replace(NEARLY_WHITE, `var(${ON_SHADING})`),
      ...this.#background(format.background),
      'text-transform': format.capitals === 'all' && 'uppercase',
      'font-variant': format.capitals === 'small' && 'small-caps',
    };
  }

  ofParagraph(format: ParagraphFormat, isListItem: boolean): Declarations {
    const { leftIndent = 0, rightIndent = 0, firstIndent = 0, spaceBefore = 0, spaceAfter = 0 } = format;
    // Nothing may hang out of the frame, and a list's marker needs room.
    const start = Math.max(leftIndent, -firstIndent, isListItem ? 360 : 0);
    return {
      'margin-block': `${points(Math.max(0, spaceBefore))} ${points(Math.max(0, spaceAfter))}`,
      'margin-inline': (start > 0 || rightIndent > 0) && `${points(start)} ${points(Math.max(0, rightIndent))}`,
      'text-indent': !isListItem && firstIndent !== 0 && points(firstIndent),
      'text-align': format.align,
      ...this.#background(format.background),
      ...this.#borders(format.borders ?? {}),
    };
  }

  ofCell(format: CellFormat | undefined, width: number): Declarations {
    return {
      width: width > 0 && points(width),
      padding: '1pt 5pt',
      'box-sizing': 'border-box',
      'vertical-align': format?.align ?? 'top',
      ...this.#background(format?.background),
      ...this.#borders(format?.borders ?? {}),
    };
  }

  #background(number: number | undefined): Declarations {
    const colour = this.tables.colours[number ?? -1];
    return colour && colour !== '#ffffff' ? { 'background-color': colour, [ON_SHADING]: '#fff' } : {};
  }

  #borders(borders: Borders): Declarations {
    const declarations = Object.entries(borders).map(([side, { style, width = 0, colour = -1 }]) => {
      const given = this.tables.colours[colour];
      const line = points(Math.max(width, style === 'double' ? 45 : 15));
      return [`border-${side}`, style && `${line} ${style}${given && given !== '#000000' ? ` ${given}` : ''}`];
    });
    return Object.fromEntries(declarations);
  }
}

export function fontSize({ halfPoints }: CharacterFormat): string {
  return points(10 * Math.max(2, Math.min(halfPoints || 24, 400)));
}
