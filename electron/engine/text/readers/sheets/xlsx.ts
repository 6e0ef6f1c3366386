import { SSF } from '@e965/xlsx';
import type { TextSink } from '../../text-sink.ts';
import type { XmlHandler, XmlPackage } from '../xml-package.ts';
import { CellWriter } from './cell-writer.ts';

/** A control character in a cell, such as `_x000D_`. */
const ESCAPED_CONTROL = /_x00[01][0-9A-F]_/g;
/** The built-in formats that stand for East Asian dates, which each language shows in its own way. */
const EASTERN_DATES = [27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58];

/** Streams the sheets, so that a huge workbook gives its text up to the limit. SheetJS would unpack it whole. */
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
  const names: string[] = [];
  await parts.parse(/^xl\/workbook\.xml$/, {
    open(name, attributes) {
      if (name === 'sheet') names.push(attributes.name ?? '');
      if (name === 'workbookPr') cells.countsFrom1904 ||= /^(1|true)$/.test(attributes.date1904 ?? '');
    },
  });
  const formats = await numberFormatsOf(parts);
  let row = 0;
  const sheet = valuesOf('c', (text, { t: type = 'n', s: style = '0' }) => {
    if (text === '' || type === 'b' || type === 'e') return;
    if (type === 's') cells.write(row, shared[Number(text)] ?? '');
    else if (type === 'd') cells.writeDate(row, text);
    else if (type === 'n' && Number.isFinite(Number(text)))
      cells.writeNumber(row, Number(text), formats[Number(style)]);
    else cells.write(row, text);
  });
  await parts.parse(/^xl\/worksheets\/[^/]+\.xml$/, {
    ...sheet,
    close(name) {
      sheet.close(name);
      if (name === 'row') row += 1;
      if (name === 'worksheet') cells.endSheet();
    },
  });
  for (const name of names) sink.write(`\n${name}\n`);
}

/** That of each cell style. */
async function numberFormatsOf(parts: XmlPackage): Promise<(string | undefined)[]> {
  const codes = new Map<string, string>([
    ...Object.entries<string>(SSF.get_table()),
    ...EASTERN_DATES.map((id): [string, string] => [String(id), 'yyyy/m/d']),
  ]);
  const formats: (string | undefined)[] = [];
  let inCellStyles = false;
  await parts.parse(/^xl\/styles\.xml$/, {
    open(name, { numFmtId: id = '0', formatCode }) {
      if (name === 'numFmt' && formatCode) codes.set(id, formatCode);
      if (name === 'xf' && inCellStyles) formats.push(codes.get(id));
      inCellStyles ||= name === 'cellXfs';
    },
    close(name) {
      inCellStyles &&= name !== 'cellXfs';
    },
  });
  return formats;
}

/** Reports each `element` with the text of its values, less formulas and phonetic guides. */
function valuesOf(
  element: string,
  report: (text: string, attributes: Record<string, string>) => void,
): Required<XmlHandler> {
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
