import type { TextSink } from '../text-sink.ts';
import { CellWriter } from '../text-sink.ts';
import type { XmlHandler, XmlPackage } from './xml-package.ts';

/** A control character in a cell, such as `_x000D_`. */
const ESCAPED_CONTROL = /_x00[01][0-9A-F]_/g;

export async function readWorkbook(parts: XmlPackage, sink: TextSink): Promise<void> {
  const shared: string[] = [];
  let sharedLength = 0;
  await parts.parse(
    /^xl\/sharedstrings\.xml$/,
    valuesOf('si', (text) => {
      // Strings are stored in the order of their first use, so those past the limit are never reached.
      if (sharedLength <= sink.room) shared.push(text);
      sharedLength += text.length;
    }),
  );

  const cells = new CellWriter(sink);
  let row = 0;
  const sheet = valuesOf('c', (text, { t: type = 'n' }) => {
    if (text === '' || type === 'b' || type === 'e') return;
    if (type === 's') cells.write(row, shared[Number(text)] ?? '');
    else cells.write(row, type === 'n' && Number.isFinite(Number(text)) ? Number(text) : text);
  });
  await parts.parse(/^xl\/worksheets\/[^/]+\.xml$/, {
    ...sheet,
    close(name) {
      sheet.close(name);
      if (name === 'row') row += 1;
      if (name === 'worksheet') cells.endSheet();
    },
  });
  await parts.parse(
    /^xl\/workbook\.xml$/,
    valuesOf('sheet', (_, { name = '' }) => sink.write(`\n${name}\n`)),
  );
}

/** Reports each `element` with the text of its values, less formulas and phonetic guides. */
function valuesOf(element: string, report: (text: string, attributes: Record<string, string>) => void): XmlHandler {
  let value = '';
  let attributes: Record<string, string> = {};
  let inValue = false;
  let inPhonetics = false;
  return {
    open(name, given) {
      if (name === element) [value, attributes] = ['', given];
      if (name === 'rPh') inPhonetics = true;
      inValue = name === 't' || name === 'v';
    },
    text(text) {
      if (inValue && !inPhonetics) value += text;
    },
    close(name) {
      if (name === element) report(value.replace(ESCAPED_CONTROL, ' '), attributes);
      if (name === 'rPh') inPhonetics = false;
      inValue = false;
    },
  };
}
