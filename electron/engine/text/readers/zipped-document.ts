import type { TextReader, TextSink } from '../text-sink.ts';
import { PasswordNeeded } from '../text-sink.ts';
import { addSpellingsOfDay } from './sheets/dates.ts';
import { type XmlHandler, XmlPackage } from './xml-package.ts';

interface Vocabulary {
  /** Elements whose text is the document's. */
  texts: Set<string>;
  /** Elements whose content repeats other text, was deleted, or is a placeholder. */
  skipped: Set<string>;
  /** What the end of an element stands for. */
  endings: Map<string, string>;
}

const OFFICE: Vocabulary = {
  texts: new Set(['t', 'text']),
  skipped: new Set(['Fallback', 'rPh', 'rt', 'pPr', 'moveFrom']),
  endings: new Map(
    Object.entries({ p: '\n', br: '\n', cr: '\n', text: '\n', tab: '\t', ptab: '\t', noBreakHyphen: '-' }),
  ),
};

const OPEN_DOCUMENT: Vocabulary = {
  texts: new Set(['p', 'h']),
  skipped: new Set('tracked-changes ruby-text binary-data note-citation creator page-number sheet-name'.split(' ')),
  endings: new Map(
    Object.entries({
      p: '\n',
      h: '\n',
      'line-break': '\n',
      tab: '\t',
      s: ' ',
      'note-citation': ' ',
      creator: ' ',
      date: ' ',
    }),
  ),
};

/** In reading order. Slide layouts and masters are left out: they hold only placeholders. */
const OFFICE_PARTS = [
  /^word\/document\d*\.xml$/,
  /^word\/(header|footer|footnotes|endnotes|comments)\d*\.xml$/,
  /^ppt\/slides\/[^/]+\.xml$/,
  /^ppt\/(notesslides|comments)\/[^/]+\.xml$/,
  /^xl\/(comments\d*|comments\/[^/]+|drawings\/[^/]+)\.xml$/,
  /^\w+\/(diagrams\/data|charts\/chart)\d*\.xml$/,
];

/** Word, Excel and PowerPoint since 2007, and OpenDocument. */
export const readZippedDocument: TextReader = ({ content }, sink) =>
  XmlPackage.read(content, sink, async (parts) => {
    if (parts.has('xl/workbook.xml')) await (await import('./sheets/xlsx.ts')).readWorkbook(parts, sink);
    if (parts.has('xl/workbook.bin')) {
      (await import('./sheets/binary-workbook.ts')).readBinaryWorkbook(await content.read(0, content.size), sink);
      sink.write('\n');
    }
    for (const pattern of OFFICE_PARTS) await parts.parse(pattern, prose(OFFICE, sink));
    await parts.parse(/^meta-inf\/manifest\.xml$/, REFUSE_ENCRYPTED);
    await parts.parse(/^(content|styles)\.xml$/, prose(OPEN_DOCUMENT, sink));
  });

const REFUSE_ENCRYPTED: XmlHandler = {
  open(name) {
    if (name === 'encryption-data') throw new PasswordNeeded();
  },
};

/** Runs are joined with nothing between them, as editing splits them in the middle of words. */
function prose({ texts, skipped, endings }: Vocabulary, sink: TextSink): XmlHandler {
  let openTexts = 0;
  let openSkipped = 0;
  let wroteText = false;
  return {
    open(name, attributes) {
      // An OpenDocument cell's text is its date as the author's settings show it.
      const date = name === 'table-cell' && attributes['office:date-value'];
      if (date) addSpellingsOfDay(date.slice(0, 10), sink);
      if (texts.has(name)) openTexts += 1;
      if (skipped.has(name)) openSkipped += 1;
      // A text box is a paragraph inside a paragraph.
      if (name === 'p' && wroteText) sink.write('\n');
    },
    text(text) {
      if (openTexts === 0 || openSkipped > 0) return;
      sink.write(text);
      wroteText = true;
    },
    close(name) {
      if (texts.has(name)) openTexts -= 1;
      if (skipped.has(name)) openSkipped -= 1;
      const ending = endings.get(name);
      if (!ending || openSkipped > 0 || !wroteText) return;
      sink.write(ending);
      wroteText = false;
    },
  };
}
